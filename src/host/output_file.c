#include "host/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include "base/bytes.h"
#include "host/files.h"

enum { MOMENT_MILLISECONDS = 10 };

/* A second offset into a file that is also the standard output would have the two overwrite each other. */
static int standard_stream_at(const char *path)
{
    if (host_file_is_at(STDOUT_FILENO, path))
        return STDOUT_FILENO;
    return host_file_is_at(STDERR_FILENO, path) ? STDERR_FILENO : -1;
}

int output_file_open(struct output_file *file, const char *path)
{
    struct stat status;
    int shared = standard_stream_at(path);
    *file = (struct output_file){.path = path};
    file->descriptor = shared >= 0 ? fcntl(shared, F_DUPFD_CLOEXEC, 0)
                                   : open(path, O_WRONLY | O_CREAT | O_NONBLOCK | O_NOCTTY | O_CLOEXEC, 0666);
    if (file->descriptor < 0) {
        int cause = errno;
        return cause == ENXIO && stat(path, &status) == 0 && S_ISFIFO(status.st_mode) ? 0 : cause;
    }
    file->has_old_contents = shared < 0 && fstat(file->descriptor, &status) == 0 && S_ISREG(status.st_mode);
    return 0;
}

int output_file_write(struct output_file *file, const uint8_t *bytes, size_t length, size_t *written)
{
    *written = 0;
    int cause = file->descriptor < 0 ? output_file_open(file, file->path) : 0;
    if (!cause && file->has_old_contents)
        cause = host_file_set_length(file->descriptor, 0);
    file->has_old_contents = false;
    if (cause || length == 0)
        return cause;
    /* A shared descriptor may block, but a pipe that is ready has room for PIPE_BUF bytes. */
    if (poll(&(struct pollfd){file->descriptor, POLLOUT}, 1, MOMENT_MILLISECONDS) <= 0)
        return 0;
    ssize_t count = write(file->descriptor, bytes, MIN_OF(length, PIPE_BUF));
    if (count < 0)
        return errno == EAGAIN || errno == EINTR ? 0 : errno;
    *written = (size_t)count;
    return 0;
}

int output_file_close(struct output_file *file)
{
    int descriptor = file->descriptor;
    file->descriptor = -1;
    return descriptor < 0 ? 0 : host_file_close(descriptor);
}
