/*
 * fork and vfork. As on RISC OS, the child runs first, and to its end. The parent waits in host memory, so
 * the child has all of application space.
 */
#include "riscos/modules/shared_unix_library/private.h"

#include <string.h>

#include "riscos/guest.h"
#include "riscos/memory/heap.h"
#include "riscos/private.h"

enum {
    MOST_SAVED_BYTES = 256 << 20,
    MOST_DESCRIPTORS = 4096,
    LARGEST_DESCRIPTOR = 256,
    LARGEST_ENVIRONMENT = 1 << 20
};

/* --- The parent */

static size_t saved_bytes(const struct processes *processes)
{
    size_t total = 0;
    for (unsigned i = 0; i < MOST_PROCESSES; i++)
        total += processes->items[i].parent.below_gap.length + processes->items[i].parent.above_gap.length;
    return total;
}

bool parent_save_memory(struct module_instance *instance, struct waiting_parent *parent, uint32_t heap_end,
                        uint32_t stack)
{
    const struct kernel *kernel = instance->riscos->kernel;
    uint32_t end = riscos_slot_end(instance->riscos);
    if (heap_end < RISCOS_APPLICATION || heap_end > stack || stack > end)
        heap_end = stack = end;
    if (saved_bytes(instance->state) + (end - (stack - heap_end)) > MOST_SAVED_BYTES)
        return false;
    parent->stack = stack;
    parent->is_saved =
        !read_block(kernel, RISCOS_APPLICATION, heap_end - RISCOS_APPLICATION, &parent->below_gap) &&
        !read_block(kernel, stack, end - stack, &parent->above_gap);
    return parent->is_saved;
}

static void save_registers(const struct arm *cpu, struct waiting_parent *parent)
{
    memcpy(parent->r, cpu->r, sizeof parent->r);
    for (unsigned i = 0; i < COUNT_OF(parent->f) && cpu->coprocessor.fpa; i++)
        fpa_save_register(cpu->coprocessor.fpa, FIRST_SAVED_FP_REGISTER + i, parent->f[i]);
}

const struct os_error *parent_resume(struct riscos *riscos, const struct waiting_parent *parent,
                                     uint32_t child)
{
    struct kernel *kernel = riscos->kernel;
    struct arm *cpu = kernel->cpu;
    memcpy(cpu->r, parent->r, sizeof parent->r);
    cpu->r[0] = child;
    for (unsigned i = 0; i < COUNT_OF(parent->f) && cpu->coprocessor.fpa; i++)
        fpa_restore_register(cpu->coprocessor.fpa, FIRST_SAVED_FP_REGISTER + i, parent->f[i]);
    /* UnixLib undoes exec's redirections from a note in its memory, which only a vfork shares. */
    if (!parent->is_vfork) {
        riscos->redirected_input = parent->redirected_input;
        riscos->redirected_output = parent->redirected_output;
        streams_update(riscos);
    }
    if (parent->is_saved) {
        const struct os_error *error = write_changes(kernel, RISCOS_APPLICATION, &parent->below_gap);
        if (error)
            return error;
        error = write_changes(kernel, parent->stack, &parent->above_gap);
        if (error)
            return error;
    }
    return guest_write_word(&kernel->memory, parent->pointer, parent->id);
}

/* --- The child */

/* `*block` is 0 if there was no room. */
static bool duplicate_block(struct riscos *riscos, uint32_t *block, uint32_t size)
{
    uint32_t original = *block;
    if (original == 0)
        return true;
    if (riscos_rma_claim(riscos, size, block)) {
        *block = 0;
        return false;
    }
    return !guest_move(&riscos->kernel->memory, *block, original, size);
}

/* The environment is a list of pointers, and then their strings. The copy must point to its own. */
static void relocate_environment(const struct guest_memory *memory, uint32_t copy, uint32_t original,
                                 uint32_t size)
{
    uint32_t string;
    for (uint32_t at = 0; at + 4 <= size && !guest_read_word(memory, copy + at, &string) && string; at += 4) {
        if (string - original < size)
            guest_write_word(memory, copy + at, string - original + copy);
    }
}

static void add_reference(const struct guest_memory *memory, uint32_t object, uint32_t count_offset)
{
    uint32_t count;
    if (object && !guest_read_word(memory, object + count_offset, &count))
        guest_write_word(memory, object + count_offset, count + 1);
}

/* Each descriptor starts with a pointer to its open file, or 0. */
static void share_files(const struct guest_memory *memory, const uint32_t words[PROCESS_WORDS])
{
    enum { FILE_REFERENCES = 0, TERMINAL_REFERENCES = 4 };
    for (uint32_t i = 0; i < words[PROCESS_MOST_DESCRIPTORS] && words[PROCESS_DESCRIPTORS]; i++) {
        uint32_t file;
        if (!guest_read_word(memory, words[PROCESS_DESCRIPTORS] + i * words[PROCESS_DESCRIPTOR_SIZE], &file))
            add_reference(memory, file, FILE_REFERENCES);
    }
    add_reference(memory, words[PROCESS_CONSOLE], TERMINAL_REFERENCES);
    add_reference(memory, words[PROCESS_SERIAL_PORT], TERMINAL_REFERENCES);
}

/* Turns the parent's words into the child's. False, with nothing claimed, if there is no room. */
static bool inherit(struct riscos *riscos, uint32_t words[PROCESS_WORDS])
{
    uint32_t environment = words[PROCESS_ENVIRONMENT], environment_size = words[PROCESS_ENVIRONMENT_SIZE];
    if (words[PROCESS_MOST_DESCRIPTORS] > MOST_DESCRIPTORS ||
        words[PROCESS_DESCRIPTOR_SIZE] > LARGEST_DESCRIPTOR || environment_size > LARGEST_ENVIRONMENT)
        return false;
    if (!duplicate_block(riscos, &words[PROCESS_ENVIRONMENT], environment_size))
        return false;
    if (!duplicate_block(riscos, &words[PROCESS_DESCRIPTORS],
                         words[PROCESS_MOST_DESCRIPTORS] * words[PROCESS_DESCRIPTOR_SIZE])) {
        if (environment)
            riscos_rma_free(riscos, words[PROCESS_ENVIRONMENT]);
        return false;
    }
    if (environment)
        relocate_environment(&riscos->kernel->memory, words[PROCESS_ENVIRONMENT], environment,
                             environment_size);
    share_files(&riscos->kernel->memory, words);
    words[PROCESS_NEXT_CHILD] = words[PROCESS_CHILDREN];
    words[PROCESS_CHILDREN] = 0;
    return true;
}

const struct os_error *process_fork(struct module_instance *instance, uint32_t parent)
{
    struct riscos *riscos = instance->riscos;
    struct kernel *kernel = riscos->kernel;
    uint32_t *r = kernel->cpu->r, pointer = r[1], heap_end = r[2], stack = r[3], words[PROCESS_WORDS];
    const struct os_error *error = read_words(kernel, parent, words, PROCESS_WORDS);
    if (error)
        return error;
    r[0] = UINT32_MAX; /* which UnixLib takes for ENOMEM */
    struct process *child;
    if (process_create(instance, &child))
        return NULL;
    child->parent = (struct waiting_parent){
        .id = parent,
        .pointer = pointer,
        .is_vfork = heap_end == 0,
        .redirected_input = riscos->redirected_input,
        .redirected_output = riscos->redirected_output,
    };
    save_registers(kernel->cpu, &child->parent);
    if ((heap_end && !parent_save_memory(instance, &child->parent, heap_end, stack)) ||
        !inherit(riscos, words)) {
        riscos_rma_free(riscos, child->id);
        process_forget(child);
        return NULL;
    }
    words[PROCESS_ID] = child->id;
    words[PROCESS_PARENT_ID] = parent;
    write_words(kernel, child->id, words, PROCESS_WORDS);
    guest_write_word(&kernel->memory, parent + 4 * PROCESS_CHILDREN, child->id);
    r[0] = 0;
    return guest_write_word(&kernel->memory, pointer, child->id);
}
