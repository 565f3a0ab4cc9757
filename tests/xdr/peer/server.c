/* Serves peer.x on a free port of 127.0.0.1, which it prints. It needs no rpcbind. */

#include <arpa/inet.h>
#include <unistd.h>

#include "sample.h"

/* Beside its own `main`, rpcgen makes them static. */
__attribute__((weak)) void peer_2(struct svc_req *, SVCXPRT *);
__attribute__((weak)) void peer_4(struct svc_req *, SVCXPRT *);

sample *peer_echo_2_svc(sample *value, struct svc_req *request) { return value; }

char **peer_describe_2_svc(sample *value, struct svc_req *request) {
    static char *verdict;
    verdict = is_the_sample(value) ? "the sample" : "something else";
    return &verdict;
}

int *peer_whoami_2_svc(void *none, struct svc_req *request) {
    static int uid;
    struct authunix_parms *caller = request->rq_clntcred;
    uid = request->rq_cred.oa_flavor == AUTH_SYS ? (int)caller->aup_uid : -1;
    return &uid;
}

int *peer_whoami_4_svc(void *none, struct svc_req *request) {
    return peer_whoami_2_svc(none, request);
}

static int total;

/* NULL sends no reply. */
void *peer_add_2_svc(int *amount, struct svc_req *request) {
    total += *amount;
    return NULL;
}

int *peer_total_2_svc(void *none, struct svc_req *request) { return &total; }

/* Where rpcgen has written a `main`, that one counts. */
__attribute__((weak)) int main(void) {
    struct sockaddr_in address = {AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM, 0);
    if (bind(listener, (struct sockaddr *)&address, size) || listen(listener, 8) ||
        getsockname(listener, (struct sockaddr *)&address, &size))
        return 1;
    SVCXPRT *transport = svctcp_create(listener, 0, 0);
    if (!svc_register(transport, PEER, PEER_V2, peer_2, 0) ||
        !svc_register(transport, PEER, PEER_V4, peer_4, 0))
        return 1;
    printf("%d\n", ntohs(address.sin_port));
    fflush(stdout);
    alarm(60);
    svc_run();
}
