#pragma once

#include <stdint.h>

/* The host's words for one of the Internet module's error numbers, which are 4.3BSD's. NULL if it is none. */
const char *socket_error_text(uint32_t number);
