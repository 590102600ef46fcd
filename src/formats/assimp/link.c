#define _POSIX_C_SOURCE 200809L

#include "formats/assimp/link.h"

#include <errno.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    LOOK_MILLISECONDS = 500
};

/* The host may collect its children itself, and then waitpid() fails. */
static void look_for_end(lmb_link *link, int options) {
    while (link->child > 0 && !link->has_ended) {
        const pid_t ended = waitpid(link->child, &link->wait_status, options);
        if (ended == 0) {
            return;
        }
        link->has_ended = ended > 0 || errno != EINTR;
    }
}

/* After a call that moved nothing: whether to try it again. The socket alone does not tell that
 * the child has ended, since a process that another thread forked may hold the child's end too. */
static bool await(lmb_link *link, ssize_t result, short events) {
    if (result == 0 || (errno != EAGAIN && errno != EINTR) || link->has_ended) {
        return false;
    }
    if (poll(&(struct pollfd){link->socket, events, 0}, 1, LOOK_MILLISECONDS) <= 0) {
        look_for_end(link, WNOHANG);
    }
    return true;
}

static bool send_all(lmb_link *link, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t sent =
            send(link->socket, (const uint8_t *)bytes + done, size - done, MSG_NOSIGNAL);
        if (sent > 0) {
            done += (size_t)sent;
        } else if (!await(link, sent, POLLOUT)) {
            return false;
        }
    }
    return true;
}

bool lmb_link_send(lmb_link *link, lmb_message_kind kind, const void *bytes, size_t size) {
    const lmb_message_head head = {kind, size};
    return send_all(link, &head, sizeof head) && send_all(link, bytes, size);
}

bool lmb_link_receive(lmb_link *link, void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t received = recv(link->socket, (uint8_t *)bytes + done, size - done, 0);
        if (received > 0) {
            done += (size_t)received;
        } else if (!await(link, received, POLLIN)) {
            return false;
        }
    }
    return true;
}

void lmb_link_close(lmb_link *link) {
    shutdown(link->socket, SHUT_RDWR); /* for every process that holds it */
    close(link->socket);
    look_for_end(link, 0);
}
