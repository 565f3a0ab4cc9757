/* Names that are taken in Rust, or that become one when their case changes. */

struct Option { int *some; };
struct Vec { int items<>; };
struct Box { Box *left; Box *right; };
struct Result { int ok; };
struct Encode { int a; };
struct Decode { int a; };
struct From { int a; };
struct Debug { int a; };
struct Error { int a; };
struct Self { int a; };
struct S { int a; };
struct List { int a; List *next; };
struct ByteString { string text<>; List *list; };
typedef string Ok<1>;
typedef string Err<1>;
typedef string Some<1>;
typedef opaque A<1>;
const A = 1;
const fattr_size = 2;
const FATTR_SIZE = 3;
typedef int fattr_size;
typedef hyper FattrSize;

struct keywords {
    int type; int where; int priv; int self; int Self; int crate; int gen; int version;
    int _; int _1st; int fooBar; int foo_bar;
};

enum filter { FILTER_8_BIT, FILTER_16_BIT };
enum pronoun { PRONOUN_SELF, PRONOUN_DEFAULT, PRONOUN_default, PRONOUN_OTHER };
union by_pronoun switch (pronoun type) {
case PRONOUN_SELF: void;
case PRONOUN_DEFAULT: void;
default: void;
};

typedef int Future;
typedef int Send;
typedef int Sync;
typedef int rpc_v1_async_server;

program rpc {
    version V1 {
        void P_NULL(void) = 0;
        S P_CLONE(S) = 1;
        void P_MOVE(Ok) = 2;
        void P_SERVICE(void) = 3;
        void P_INTO(void) = 4;
    } = 1;
} = 1;
program codec { version V1 { void P_CLONE(void) = 9; } = 2; } = 2;
