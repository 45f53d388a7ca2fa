/* The chunks, and the row that each of their entries leads to. */
#include "riscos/modules/clib/entries.h"

#include "base/bytes.h"

/* From 6 on they are as in the stubs of 6.20. */
const struct clib_chunk clib_chunks[CHUNK_COUNT] = {
    {CHUNK_KERNEL, KERNEL_ENTRY(0), LIBRARY_ENTRY(0)},
    {CHUNK_LIBRARY, LIBRARY_ENTRY(0), LONG_LONG_ENTRY(0)},
    {4, LONG_LONG_ENTRY(0), C99_ENTRY(0)},
    {5, C99_ENTRY(0), ATOMIC_ENTRY(0)},
    {6, ATOMIC_ENTRY(0), MATH_ENTRY(0)},
    {7, MATH_ENTRY(0), COMPLEX_ENTRY(0)},
    {8, COMPLEX_ENTRY(0), EXTRA_ENTRY(0)},
    {9, EXTRA_ENTRY(0), ENTRY_SLOTS},
};

/* In the stubs of 5.97, chunk 5 goes on with most of what those of 6.20 have in chunks 7 to 9. */
static void extend_chunk_5(const struct clib_entry *slots[SLOT_COUNT])
{
    static const struct {
        unsigned first, last;
    } runs[] = {
        {EXTRA_ENTRY(0), EXTRA_ENTRY(8)},      {MATH_ENTRY(0), MATH_ENTRY(50)},
        {EXTRA_ENTRY(9), EXTRA_ENTRY(10)},     {MATH_ENTRY(51), MATH_ENTRY(59)},
        {COMPLEX_ENTRY(0), COMPLEX_ENTRY(49)}, {EXTRA_ENTRY(11), EXTRA_ENTRY(17)},
    };
    unsigned next = C99_ENTRY(54);
    for (size_t run = 0; run < COUNT_OF(runs); run++) {
        for (unsigned slot = runs[run].first; slot <= runs[run].last; slot++)
            slots[next++] = slots[slot];
    }
}

void clib_index_entries(const struct clib_entry *slots[SLOT_COUNT])
{
    static const struct clib_entries *const tables[] = {
        &clib_allocation_entries, &clib_arithmetic_entries, &clib_atomic_entries,  &clib_c99_math_entries,
        &clib_complex_entries,    &clib_conversion_entries, &clib_ctype_entries,   &clib_exit_entries,
        &clib_fenv_entries,       &clib_file_entries,       &clib_handler_entries, &clib_locale_entries,
        &clib_long_long_entries,  &clib_math_entries,       &clib_os_entries,      &clib_printf_entries,
        &clib_scanf_entries,      &clib_search_entries,     &clib_setjmp_entries,  &clib_signal_entries,
        &clib_stack_entries,      &clib_startup_entries,    &clib_stdio_entries,   &clib_strftime_entries,
        &clib_string_entries,     &clib_swi_entries,        &clib_system_entries,  &clib_time_entries,
        &clib_tiny_stubs_entries, &clib_trap_entries,       &clib_unwind_entries,  &clib_variable_entries,
    };
    for (size_t table = 0; table < COUNT_OF(tables); table++) {
        for (size_t row = 0; row < tables[table]->count; row++)
            slots[tables[table]->rows[row].slot] = &tables[table]->rows[row];
    }
    extend_chunk_5(slots);
}
