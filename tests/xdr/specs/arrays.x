/* Arrays that are too long for serde's own impls, wherever one can stand. */

typedef opaque signature[64];
typedef signature renamed;
typedef signature bounded<2>;
typedef signature *maybe;

struct signed_by {
    opaque direct[33];
    renamed aliased;
    maybe optional;
    signature several<>;
    signature grid[2];
    u_char widened[33];
    bounded newtype;
    quadruple short_enough[1];
};

typedef ring rings[33];
union ring switch (int kind) {
case 0: void;
case 1: rings inner;
case 2: ring direct[33];
default: signature other;
};

struct chained { signature value; chained *next; };
struct chains { chained heads[33]; };
