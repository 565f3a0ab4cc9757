/* A protocol for the tests on sockets. */

typedef opaque blob<>;
typedef unsigned numbers<>;

program TALLY {
    version TALLY_V1 {
        void TALLY_NULL(void) = 0;
        /* Logs the length. */
        blob TALLY_ECHO(blob) = 1;
        /* Logs the number, and gives its complement. */
        unsigned TALLY_FLIP(unsigned) = 2;
        /* Logs the number. It is batched. */
        void TALLY_NOTE(unsigned) = 3;
        numbers TALLY_LOG(void) = 4;
        /* Gives so many bytes. */
        blob TALLY_FILL(unsigned) = 5;
        /* Logs the number, and gives it back once the test lets it. */
        unsigned TALLY_WAIT(unsigned) = 6;
        void TALLY_PANIC(void) = 7;
    } = 1;
} = 0x20000002;
