/* The value that both C programs know. The Rust tests have the same. */

#include <stdio.h>
#include <string.h>

#include "peer.h"

static sample make_sample(void) {
    static u_char bytes[] = {0x61, 0xe9};
    static paint paints[] = {{DARK, {0}}, {BRIGHT, {7}}};
    static word second = {"caf\xe9", NULL}, first = {"one", &second};
    static nested inner = {2, NULL, 20}, outer = {1, &inner, 10};
    /* More than one of libtirpc's fragments. */
    static char bulk[200001];
    for (size_t i = 0; i < sizeof bulk; i++) bulk[i] = (char)(i % 251);

    sample value = {
        .numbers = {-1, 255, -2, 65535, -3, 4000000000u, -4, 1ull << 63, 0.5f, -2.25, TRUE,
                    {'a', 'b', (char)0xe9}, {2, bytes}, {1, 2, 3}, {3, "abc"}},
        .paints = {2, paints},
        .words = &first,
        .nest = &outer,
        .bulk = {sizeof bulk, bulk},
    };
    memcpy(value.numbers.key.c, "12345678", 8);
    return value;
}

/* Whether it has the bytes of ours, as libtirpc encodes both. */
static int is_the_sample(sample *value) {
    static char theirs[1 << 18], ours[1 << 18];
    sample expected = make_sample();
    XDR a, b;
    xdrmem_create(&a, theirs, sizeof theirs, XDR_ENCODE);
    xdrmem_create(&b, ours, sizeof ours, XDR_ENCODE);
    return xdr_sample(&a, value) && xdr_sample(&b, &expected) && xdr_getpos(&a) == xdr_getpos(&b) &&
           memcmp(theirs, ours, xdr_getpos(&a)) == 0;
}
