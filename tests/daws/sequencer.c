/* Stands in for the kernel's MIDI sequencer, /dev/snd/seq, in a program that preloads it.
 *
 * Containers have none, and Qtractor will not play without one. It also keeps tests from the user's own keyboards.
 * What a program sends is dropped. While $HOME/keyboard is a named pipe there is one keyboard, and a client that
 * subscribes to it reads the events written there.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <sound/asound.h>
#include <sound/asequencer.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#define REAL(function) ((typeof(&function))dlsym(RTLD_NEXT, #function))
#define LAST_ARGUMENT(type, after) ({ va_list list; va_start(list, after); type last = va_arg(list, type); va_end(list); last; })
enum { DESCRIPTORS = 1024, KEYBOARD = 24, FIRST_CLIENT = 128 };

static atomic_bool is_client[DESCRIPTORS];
static atomic_int ports_made;

static int is_ours(int descriptor) {
    return descriptor >= 0 && descriptor < DESCRIPTORS && is_client[descriptor];
}

/* Null while it is unplugged. */
static const char *keyboard(void) {
    static _Thread_local char path[4096];
    snprintf(path, sizeof path, "%s/keyboard", getenv("HOME"));
    return access(path, F_OK) == 0 ? path : NULL;
}

static int refuse(int error) {
    errno = error;
    return -1;
}

static int describe_client(struct snd_seq_client_info *client, int number) {
    if (number == KEYBOARD && !keyboard()) return refuse(ENOENT);
    *client = (struct snd_seq_client_info){.client = number, .name = "Stage piano", .num_ports = 1};
    return 0;
}

static int describe_port(struct snd_seq_port_info *port) {
    if (port->addr.client != KEYBOARD) return 0;
    if (!keyboard()) return refuse(ENOENT);
    *port = (struct snd_seq_port_info){
        .addr = {KEYBOARD, 0},
        .name = "Keys",
        .capability = SNDRV_SEQ_PORT_CAP_READ | SNDRV_SEQ_PORT_CAP_SUBS_READ,
        .type = SNDRV_SEQ_PORT_TYPE_MIDI_GENERIC,
    };
    return 0;
}

static int subscribe(int descriptor, struct snd_seq_port_subscribe *link) {
    if (link->sender.client != KEYBOARD) return 0;
    int pipe = keyboard() ? REAL(open)(keyboard(), O_RDWR | O_NONBLOCK) : refuse(ENOENT);
    return pipe < 0 || dup2(pipe, descriptor) < 0 ? -1 : close(pipe);
}

int open(const char *path, int flags, ...) {
    if (strcmp(path, "/dev/snd/seq") != 0) return REAL(open)(path, flags, LAST_ARGUMENT(int, flags));
    int descriptor = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (descriptor >= 0 && descriptor < DESCRIPTORS) is_client[descriptor] = 1;
    return descriptor;
}

int __open_2(const char *path, int flags) {
    return open(path, flags, 0);
}

int close(int descriptor) {
    if (is_ours(descriptor)) is_client[descriptor] = 0;
    return REAL(close)(descriptor);
}

ssize_t write(int descriptor, const void *bytes, size_t count) {
    static typeof(&write) real;
    if (!real) real = REAL(write);
    return is_ours(descriptor) ? (ssize_t)count : real(descriptor, bytes, count);
}

int ioctl(int descriptor, unsigned long request, ...) {
    void *data = LAST_ARGUMENT(void *, request);
    if (!is_ours(descriptor)) return REAL(ioctl)(descriptor, request, data);
    struct snd_seq_client_info *client = data;
    struct snd_seq_port_info *port = data;
    switch ((unsigned)request) {
    case SNDRV_SEQ_IOCTL_PVERSION: *(int *)data = SNDRV_SEQ_VERSION; return 0;
    case SNDRV_SEQ_IOCTL_CLIENT_ID: *(int *)data = FIRST_CLIENT + descriptor % 64; return 0;
    case SNDRV_SEQ_IOCTL_CREATE_PORT: port->addr.port = ports_made++ % 200; return 0;
    case SNDRV_SEQ_IOCTL_GET_CLIENT_INFO: return describe_client(client, client->client);
    case SNDRV_SEQ_IOCTL_GET_PORT_INFO: return describe_port(port);
    case SNDRV_SEQ_IOCTL_SUBSCRIBE_PORT: return subscribe(descriptor, data);
    case SNDRV_SEQ_IOCTL_QUERY_SUBS: return refuse(ENOENT);
    case SNDRV_SEQ_IOCTL_QUERY_NEXT_CLIENT:
        return client->client < KEYBOARD ? describe_client(client, KEYBOARD) : refuse(ENOENT);
    case SNDRV_SEQ_IOCTL_QUERY_NEXT_PORT:
        /* The search starts from port -1. */
        return port->addr.client == KEYBOARD && port->addr.port == 255 ? describe_port(port) : refuse(ENOENT);
    default: return 0;
    }
}
