#include "riscos/modules/socket_errors.h"

#include <errno.h>
#include <string.h>

#include "base/bytes.h"

const char *socket_error_text(uint32_t number)
{
    /* clang-format off */
    static const int host_numbers[] = {
        [1] = EPERM, ENOENT, ESRCH, EINTR, EIO, ENXIO, E2BIG, ENOEXEC, EBADF, ECHILD,
        [11] = EDEADLK, ENOMEM, EACCES, EFAULT, 0, EBUSY, EEXIST, EXDEV, ENODEV, ENOTDIR,
        [21] = EISDIR, EINVAL, ENFILE, EMFILE, ENOTTY, ETXTBSY, EFBIG, ENOSPC, ESPIPE, EROFS,
        [31] = EMLINK, EPIPE, EDOM, ERANGE, EWOULDBLOCK, EINPROGRESS, EALREADY, ENOTSOCK,
        [39] = EDESTADDRREQ, EMSGSIZE,
        [41] = EPROTOTYPE, ENOPROTOOPT, EPROTONOSUPPORT, ESOCKTNOSUPPORT, EOPNOTSUPP,
        [46] = EPFNOSUPPORT, EAFNOSUPPORT, EADDRINUSE, EADDRNOTAVAIL, ENETDOWN,
        [51] = ENETUNREACH, ENETRESET, ECONNABORTED, ECONNRESET, ENOBUFS,
        [56] = EISCONN, ENOTCONN, ESHUTDOWN, ETOOMANYREFS, ETIMEDOUT,
        [61] = ECONNREFUSED, ELOOP, ENAMETOOLONG, EHOSTDOWN, EHOSTUNREACH, ENOTEMPTY,
    };
    /* clang-format on */
    return number < COUNT_OF(host_numbers) && host_numbers[number] ? strerror(host_numbers[number]) : NULL;
}
