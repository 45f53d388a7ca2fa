/* The tables of labels, and finding one by its name. */
#include "formats/label_entries.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/bytes.h"

struct entry {
    enum label_kind kind;
    uint32_t address;
    size_t name; /* an offset, since the names move as they grow */
};

bool labels_add(struct labels *labels, enum label_kind kind, uint32_t address, const char *scope,
                const char *name)
{
    const struct entry entry = {kind, address, labels->names.length};
    return buffer_append(&labels->names, scope, strlen(scope)) &&
           buffer_append(&labels->names, "::", *scope ? 2 : 0) &&
           buffer_append(&labels->names, name, strlen(name) + 1) &&
           buffer_append(&labels->entries, &entry, sizeof entry);
}

static bool make_room(struct symbols *symbols, size_t count)
{
    symbols_free(symbols);
    symbols->list = calloc(count + 1, sizeof *symbols->list);
    return symbols->list;
}

static void find_ends(struct symbols *routines, uint32_t longest)
{
    uint32_t next = UINT32_MAX;
    for (size_t i = routines->count; i-- > 0;) {
        struct symbol *routine = &routines->list[i];
        if (i + 1 < routines->count && routine[1].address != routine->address)
            next = routine[1].address;
        routine->end = MIN_OF(next, routine->address + (*routine->name ? longest : 0));
    }
}

bool labels_index(struct labels *labels, uint32_t longest_routine)
{
    const struct entry *entries = (const struct entry *)labels->entries.data;
    size_t count = labels->entries.length / sizeof *entries;
    if (!make_room(&labels->by_name, count) || !make_room(&labels->exact, count) ||
        !make_room(&labels->routines, count))
        return false;
    for (size_t i = 0; i < count; i++) {
        const struct entry *entry = &entries[i];
        struct symbol symbol = {
            .address = entry->address,
            .global = entry->kind == LABEL_ROUTINE,
            .name = (const char *)labels->names.data + entry->name,
        };
        if (entry->kind != LABEL_BOUNDARY)
            labels->by_name.list[labels->by_name.count++] = symbol;
        symbol.address = (entry->address >> 16 << 4) + (uint16_t)entry->address;
        symbol.end = symbol.address + 1;
        if (entry->kind != LABEL_CONSTANT && entry->kind != LABEL_BOUNDARY)
            labels->exact.list[labels->exact.count++] = symbol;
        if (entry->kind != LABEL_CONSTANT && entry->kind != LABEL_LOCAL)
            labels->routines.list[labels->routines.count++] = symbol;
    }
    symbols_sort(&labels->exact);
    symbols_sort(&labels->routines);
    find_ends(&labels->routines, longest_routine);
    return true;
}

static void free_set(struct labels *labels)
{
    symbols_free(&labels->by_name);
    symbols_free(&labels->exact);
    symbols_free(&labels->routines);
    buffer_free(&labels->entries);
    buffer_free(&labels->names);
}

void labels_free(struct label_sets *sets)
{
    free_set(&sets->m6502);
    free_set(&sets->i80186);
}

enum likeness { UNLIKE, WITHOUT_SCOPE, WITHOUT_UNDERSCORE, IN_OTHER_CASE, THE_SAME };

static enum likeness compare_names(const char *label, const char *name, size_t length)
{
    size_t whole = strlen(label);
    if (length == 0 || whole < length || strncasecmp(label + whole - length, name, length) != 0)
        return UNLIKE;
    if (whole == length)
        return strncmp(label, name, length) == 0 ? THE_SAME : IN_OTHER_CASE;
    if (whole == length + 1 && *label == '_')
        return WITHOUT_UNDERSCORE;
    return strchr(".:", label[whole - length - 1]) ? WITHOUT_SCOPE : UNLIKE;
}

enum label_match labels_look_up(const struct labels *labels, const char *name, size_t length,
                                uint32_t *address)
{
    enum label_match match = LABEL_ABSENT;
    enum likeness best = UNLIKE;
    for (size_t i = 0; i < labels->by_name.count; i++) {
        const struct symbol *symbol = &labels->by_name.list[i];
        enum likeness likeness = compare_names(symbol->name, name, length);
        if (likeness > best) {
            best = likeness;
            match = LABEL_FOUND;
            *address = symbol->address;
        } else if (likeness == best && best != UNLIKE && symbol->address != *address) {
            match = LABEL_AMBIGUOUS;
        }
    }
    return match;
}
