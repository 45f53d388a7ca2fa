/* ld65's --dbgfile. Its records refer to one another by number, and each comes after those that it needs. */
#include "formats/label_entries.h"

#include <stdlib.h>
#include <string.h>

#include "base/bytes.h"

enum { MOST_RECORDS = 1 << 22 };

struct record {
    const char *name, *type, *spans;
    unsigned long id, scope, segment, start, size, value;
    bool has_value;
};

/* What is kept of a segment, a span or a scope. */
struct kept {
    const char *name;
    uint32_t address; /* where a segment starts, or a span ends */
};

static void set_field(struct record *record, const char *key, const char *value)
{
    const struct {
        const char *key;
        unsigned long *number;
    } numbers[] = {
        {"id", &record->id},       {"scope", &record->scope}, {"seg", &record->segment},
        {"start", &record->start}, {"size", &record->size},   {"val", &record->value},
    };
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        if (strcmp(key, numbers[i].key) == 0)
            *numbers[i].number = strtoul(value, NULL, 0);
    }
    record->has_value |= strcmp(key, "val") == 0;
    if (strcmp(key, "name") == 0)
        record->name = value;
    else if (strcmp(key, "type") == 0)
        record->type = value;
    else if (strcmp(key, "span") == 0)
        record->spans = value;
}

/* id=17,name="_fib",scope=0,val=0x1023,type=lab */
static struct record parse_record(char *fields)
{
    struct record record = {.name = "", .type = "", .spans = "", .scope = MOST_RECORDS};
    for (char *rest, *key = strtok_r(fields, ",", &rest); key; key = strtok_r(NULL, ",", &rest)) {
        char *equals = strchr(key, '=');
        if (!equals)
            continue;
        char *value = equals + 1 + (equals[1] == '"');
        *equals = value[strcspn(value, "\"")] = '\0';
        set_field(&record, key, value);
    }
    return record;
}

/* ld65 numbers each kind of record from 0, in order. */
static void keep(struct label_reader *reader, struct buffer *table, unsigned long id, struct kept kept)
{
    if (id == table->length / sizeof kept && id < MOST_RECORDS)
        reader->failed |= !buffer_append(table, &kept, sizeof kept);
}

static struct kept recall(const struct buffer *table, unsigned long id)
{
    return id < table->length / sizeof(struct kept) ? ((const struct kept *)table->data)[id]
                                                    : (struct kept){""};
}

/* What follows a module may be a library's code, which has no labels here. `spans` is such as 0+48. */
static void end_module(struct label_reader *reader, const char *spans)
{
    for (char *end; *spans; spans = end + (*end != '\0')) {
        uint32_t address = recall(&reader->spans, strtoul(spans, &end, 10)).address;
        reader->failed |= !labels_add(&reader->sets->m6502, LABEL_BOUNDARY, (uint16_t)address, "", "");
    }
}

bool labels_read_debug_record(struct label_reader *reader, const char *kind, char *fields)
{
    if (strcmp(kind, "seg") != 0 && strcmp(kind, "span") != 0 && strcmp(kind, "scope") != 0 &&
        strcmp(kind, "sym") != 0)
        return false;
    const struct record record = parse_record(fields);
    const char *scope = recall(&reader->scopes, record.scope).name;
    if (strcmp(kind, "seg") == 0) {
        keep(reader, &reader->segments, record.id, (struct kept){"", (uint32_t)record.start});
    } else if (strcmp(kind, "span") == 0) {
        uint32_t start = recall(&reader->segments, record.segment).address + (uint32_t)record.start;
        keep(reader, &reader->spans, record.id, (struct kept){"", start + (uint32_t)record.size});
    } else if (strcmp(kind, "scope") == 0) {
        keep(reader, &reader->scopes, record.id, (struct kept){record.name});
        if (!*record.name)
            end_module(reader, record.spans);
    } else if (record.has_value && *record.name && strcmp(record.type, "lab") == 0) {
        label_reader_add_6502(reader, (uint32_t)record.value, scope, record.name);
    } else if (record.has_value && *record.name) {
        label_reader_add(reader, &reader->sets->m6502, LABEL_CONSTANT, (uint32_t)record.value, scope,
                         record.name);
    }
    return true;
}
