/* A file, pipe or device that is written from start to end. The functions return 0 or an errno value. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct output_file {
    const char *path;
    int descriptor; /* negative while a named pipe has no reader */
    bool has_old_contents;
};

/* Keeps the path, and the file's contents. The process's own output is shared, not opened afresh. */
int output_file_open(struct output_file *file, const char *path);

/* Empties the file the first time. Waits only for a moment, so `*written` may be less than `length`, or 0. */
int output_file_write(struct output_file *file, const uint8_t *bytes, size_t length, size_t *written);

int output_file_close(struct output_file *file);
