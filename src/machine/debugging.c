#include "machine/debugging.h"

#include <errno.h>
#include <string.h>

#include "mos/io/io_processor.h"

enum { LARGEST_LABEL_FILE = 64 << 20 };

static bool is_80186(const struct debuggee *debuggee)
{
    return debuggee && debuggee_has_segments(debuggee);
}

static const struct os_error *read_labels(struct debugging *debugging, struct mos *mos, const char *path)
{
    struct buffer file = {0};
    int cause = buffer_read_file(&file, path, LARGEST_LABEL_FILE);
    const char *objection = cause ? NULL : labels_read(&debugging->labels, &file);
    buffer_free(&file);
    if (cause == EFBIG)
        return mos_error(mos, 0, "%s is too big for a file of labels: the limit is %dM", path,
                         LARGEST_LABEL_FILE >> 20);
    if (cause)
        return mos_error(mos, 0, "%s: %s", path, strerror(cause));
    if (objection)
        return mos_error(mos, 0, "%s %s", path, objection);
    if (debugging->labels.i80186.by_name.count > 0 && !is_80186(debugging->processor))
        return mos_error(mos, 0, "%s has labels for the 80186, which is not the processor", path);
    return NULL;
}

const struct os_error *debugging_start(struct debugging *debugging, struct mos *mos,
                                       const struct string_list *label_files)
{
    for (size_t i = 0; i < label_files->count; i++) {
        const struct os_error *error = read_labels(debugging, mos, label_files->items[i]);
        if (error)
            return error;
    }
    if (io_debuggee(mos) != debugging->processor) {
        debugging->io_processor = io_debuggee(mos);
        debugging->io_processor->is_io_processor = true;
    }
    struct debuggee *both[] = {debugging->processor, debugging->io_processor};
    for (size_t i = 0; i < 2; i++) {
        if (!both[i])
            continue;
        both[i]->labels = is_80186(both[i]) ? &debugging->labels.i80186 : &debugging->labels.m6502;
        if (tracing(&mos->trace, TRACE_INSTRUCTIONS))
            debuggee_trace_attach(both[i], &debugging->traces[i]);
    }
    return NULL;
}

void debugging_release(struct debugging *debugging)
{
    labels_free(&debugging->labels);
}
