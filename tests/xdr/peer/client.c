/* Calls the server of peer.x at 127.0.0.1:PORT, and prints what it answers. */

#include <arpa/inet.h>
#include <stdlib.h>

#include "sample.h"

static CLIENT *connect_to(int port, u_long program, u_long version) {
    struct sockaddr_in address = {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
    int socket = RPC_ANYSOCK;
    CLIENT *client = clnttcp_create(&address, program, version, &socket, 0, 0);
    if (!client) exit(1);
    return client;
}

static void call_without_arguments(CLIENT *client, u_long procedure) {
    struct timeval timeout = {10, 0};
    clnt_call(client, procedure, (xdrproc_t)xdr_void, NULL, (xdrproc_t)xdr_void, NULL, timeout);
    puts(clnt_sperror(client, "call"));
}

int main(int count, char **arguments) {
    int port = atoi(arguments[1]);
    CLIENT *client = connect_to(port, PEER, PEER_V2);
    sample value = make_sample();
    printf("sent %s\n", *peer_describe_2(&value, client));
    printf("echo is the sample: %d\n", is_the_sample(peer_echo_2(&value, client)));
    printf("uid %d\n", *peer_whoami_2(NULL, client));
    gid_t groups[] = {5, 6};
    client->cl_auth = authunix_create("host", 1234, 99, 2, groups);
    printf("uid %d\n", *peer_whoami_2(NULL, client));

    /* No routine for the result and no timeout make a call batched. */
    for (int amount = 1; amount <= 1000; amount++)
        clnt_call(client, PEER_ADD, (xdrproc_t)xdr_int, (caddr_t)&amount, NULL, NULL,
                  (struct timeval){0});
    printf("total %d\n", *peer_total_2(NULL, client));

    call_without_arguments(client, 0);
    call_without_arguments(client, PEER_ECHO);
    call_without_arguments(client, 77);
    call_without_arguments(connect_to(port, PEER, 3), 0);
    call_without_arguments(connect_to(port, PEER + 1, PEER_V2), 0);
}
