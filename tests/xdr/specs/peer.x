/* A protocol that rpcgen takes too, for talking to C. */

const MAX_WORD = 16;

enum shade { DARK = -1, PLAIN, BRIGHT = 0x10 };

struct c_types {
    char letter;
    u_char byte;
    short small;
    unsigned short port;
    long number;
    u_long count;
    quad_t big;
    unsigned hyper bigger;
    float ratio;
    double precise;
    bool flag;
    char letters[3];
    u_char bytes<>;
    opaque fixed[3];
    netobj cookie;
    des_block key;
};

union paint switch (shade shade) {
case DARK:
    void;
default:
    int amount;
};

struct word {
    string text<MAX_WORD>;
    word *next;
};

struct nested {
    int before;
    nested *next;
    int after;
};

struct sample {
    c_types numbers;
    paint paints<2>;
    word *words;
    nested *nest;
    opaque bulk<>;
};

program PEER {
    version PEER_V2 {
        sample PEER_ECHO(sample) = 1;
        /* The sample as the server understands it. */
        string PEER_DESCRIBE(sample) = 2;
        /* The uid of an AUTH_SYS caller, or -1. */
        int PEER_WHOAMI(void) = 3;
        /* It is batched. */
        void PEER_ADD(int) = 4;
        int PEER_TOTAL(void) = 5;
    } = 2;
    version PEER_V4 {
        int PEER_WHOAMI(void) = 3;
    } = 4;
} = 0x20000099;
