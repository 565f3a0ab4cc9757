%#include "ignored.h"
%#define FROM_HEADER (2 * \
%   3)
%#define FROM_C 3

#define WORDS 2
#define PAIR(type, name) type name ## _a; \
                         type name ## _b
#if defined(WORDS) && WORDS > 1 && !defined MISSING
#  define WIDE hyper
#elif 1 / 0
#  error this isn't reached
#else
#  define WIDE int
#endif

namespace outer { namespace inner {

const BIGGEST = 0xffffffffffffffff;
const MODE = 0755;
const BELOW = -5;
const FAR_BELOW = -0x100000000;
const GREETING = "hi\t\"you\"";
const RAW = "\xe9";
const FORWARD = LATER;
const LATER = (1 << 4) | 1;
const LAST_PROCEDURE = CALC_ADD;

} }

struct macros {
    PAIR(WIDE, x);
    opaque sized[WORDS];
#ifdef MISSING
    int first; bool second;
#else
    bool second; int first;
#endif
    int counted<FROM_C>;
};

struct spellings {
    unsigned a;
    unsigned long int b;
    short int c;
    hyper int d;
    unsigned char e;
    signed char f;
    long long g;
    u_int16_t h;
    uint64_t i;
    rpcprog_t j;
    quadruple k;
};

typedef u_char byte;
typedef byte byte_triple[3];
typedef hyper int32_t; // A file may replace a name of the library.
typedef struct empty empty;
struct empty {};
typedef opaque short_bytes<2>;
typedef opaque short_bytes<2>;
typedef struct { int none[0]; opaque by_member[COLOR_GREEN]; } tagless;

enum color { COLOR_RED, COLOR_GREEN = 2, COLOR_BLUE, COLOR_LIME = COLOR_GREEN, };
enum high { HIGH_LOW = 1, HIGH_BIT = 0x80000000 };
enum mixed { MIXED_MINUS = -2, MIXED_ALL = 0xffffffff };
typedef color hue;

union shared switch (hue hue) {
case COLOR_RED:
case COLOR_LIME:
    string name<4>;
default:
    opaque rest<1>;
};

union by_number switch (int number) {
case -1: void;
case 7: int seven;
case COLOR_BLUE: bool blue;
case LATER: void;
default: void;
};

union by_high switch (high high) { case HIGH_BIT: void; default: int low; };
union by_flag switch (bool flag) { case TRUE: int value; default: void; };
union only_default switch (unsigned code) { default: int value; };
union closed switch (enum { OFF, ON } state) { case ON: void; };

struct outer {
    struct {
        union switch (unsigned v) { case 0: void; case 1: struct { int x; } one; } ext;
    } inner<>;
};

struct tree { tree *left; int value; tree *right; };
union term switch (int kind) { case 0: int number; case 1: sum sum; };
struct sum { term operands[2]; };
typedef forest forest<>;
typedef chain *chain;
struct ping { pong *pong; };
struct pong { ping *ping; };

program CALC {
    version CALC_V1 {
        void CALC_NULL(void) = 0;
        int CALC_ADD(int, int) = 1;
        string CALC_SHOUT(string text<8>) = 2;
        struct netbuf CALC_UNWRITTEN(struct empty) = 3;
        short_bytes CALC_BYTES(unsigned) = 4;
    } = 1;
} = 0x20000001;
