/* An echo over libtirpc, with its largest buffers and no allocation for a call.
 *
 *   tirpc tcp|udp                              serves on a free port of 127.0.0.1, and prints it
 *   tirpc tcp|udp PORT BYTES THREADS ROUNDS    takes a turn for each line of input
 */

#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <pthread.h>
#include <rpc/rpc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PROGRAM = 0x20000077, MAX_BYTES = 64 << 10, BUFFER = 256 << 10 };

typedef struct {
    u_int len;
    char *bytes;
} blob;

static int is_tcp, bytes, rounds;
static struct sockaddr_in address = {AF_INET};
static pthread_barrier_t turn;

static bool_t xdr_blob(XDR *xdr, blob *value) {
    return xdr_bytes(xdr, &value->bytes, &value->len, MAX_BYTES);
}

static int open_socket(void) {
    int on = 1, opened = socket(AF_INET, is_tcp ? SOCK_STREAM : SOCK_DGRAM, 0);
    if (is_tcp) setsockopt(opened, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    return opened;
}

static void echo(struct svc_req *request, SVCXPRT *transport) {
    static char room[MAX_BYTES];
    blob value = {0, room};
    if (!svc_getargs(transport, (xdrproc_t)xdr_blob, (caddr_t)&value)) exit(1);
    svc_sendreply(transport, (xdrproc_t)xdr_blob, (caddr_t)&value);
}

static void serve(void) {
    int listener = open_socket();
    socklen_t size = sizeof address;
    if (bind(listener, (struct sockaddr *)&address, size) || (is_tcp && listen(listener, 128)) ||
        getsockname(listener, (struct sockaddr *)&address, &size))
        exit(1);
    SVCXPRT *transport = is_tcp ? svctcp_create(listener, BUFFER, BUFFER) : svcudp_create(listener);
    /* Protocol 0 keeps it from rpcbind. */
    if (!svc_register(transport, PROGRAM, 1, echo, 0)) exit(1);
    printf("%d\n", ntohs(address.sin_port));
    fflush(stdout);
    svc_run();
}

static void *call(void *client) {
    struct timeval timeout = {25, 0};
    blob sent = {bytes, malloc(bytes)}, received = {0, malloc(MAX_BYTES)};
    memset(sent.bytes, 7, bytes);
    for (;;) {
        pthread_barrier_wait(&turn);
        for (int round = 0; round < rounds; round++)
            if (clnt_call((CLIENT *)client, 1, (xdrproc_t)xdr_blob, (caddr_t)&sent,
                          (xdrproc_t)xdr_blob, (caddr_t)&received, timeout) ||
                received.len != sent.len)
                exit(1);
        pthread_barrier_wait(&turn);
    }
}

int main(int count, char **arguments) {
    is_tcp = strcmp(arguments[1], "tcp") == 0;
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    if (count == 2) serve();

    address.sin_port = htons(atoi(arguments[2]));
    bytes = atoi(arguments[3]);
    rounds = atoi(arguments[5]);
    int threads = atoi(arguments[4]);
    pthread_barrier_init(&turn, NULL, threads + 1);
    while (threads--) {
        int opened = open_socket();
        if (connect(opened, (struct sockaddr *)&address, sizeof address)) return 1;
        CLIENT *client = is_tcp ? clnttcp_create(&address, PROGRAM, 1, &opened, BUFFER, BUFFER)
                                : clntudp_create(&address, PROGRAM, 1, (struct timeval){1, 0}, &opened);
        pthread_t thread;
        if (!client || pthread_create(&thread, NULL, call, client)) return 1;
    }
    while (getchar() != EOF) {
        pthread_barrier_wait(&turn);
        pthread_barrier_wait(&turn);
        puts("done");
        fflush(stdout);
    }
}
