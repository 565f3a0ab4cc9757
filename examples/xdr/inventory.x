/* The stock of a warehouse. */

const MAX_NAME = 32;

/* So many of one part. */
struct stock {
    string part<MAX_NAME>;
    unsigned int count;
};

struct shelf {
    stock stock;
    shelf *next;
};

struct listing {
    shelf *shelves;
};

enum take_status {
    TAKE_OK = 0,
    TAKE_UNKNOWN_PART = 1,
    TAKE_TOO_FEW = 2
};

union take_result switch (take_status status) {
case TAKE_OK:
    unsigned int left; /* How many are left. */
default:
    void;
};

program INVENTORY {
    version INVENTORY_V1 {
        void INVENTORY_ADD(stock) = 1;
        /* Takes all that is asked for, or nothing. */
        take_result INVENTORY_TAKE(stock) = 2;
        listing INVENTORY_LIST(void) = 3;
    } = 1;
} = 0x20000101;
