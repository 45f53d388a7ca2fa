/* Variable arguments, which are the call's own or in a va_list. */
#pragma once

#include "riscos/modules/clib/call.h"

enum { TAKES_VA_LIST = 4 }; /* a bit of an entry's `with.value` */

struct varargs {
    struct clib_call *call;
    bool in_memory;
    uint32_t next; /* the address of the next argument, or its index among the call's own */
};

/* The arguments that follow a fixed one. A va_list is an array of one pointer. */
static inline struct varargs varargs_after(struct clib_call *call, unsigned index)
{
    if (call->entry->with.value & TAKES_VA_LIST)
        return (struct varargs){call, true, load_word(call, arg(call, index + 1))};
    return (struct varargs){call, false, index + 1};
}

static inline uint32_t next_word(struct varargs *list)
{
    if (!list->in_memory)
        return arg(list->call, list->next++);
    list->next += 4;
    return load_word(list->call, list->next - 4);
}
