/* Our machine with a 6502, and blank DFS and ADFS discs in its drives; and beside it, Acorn's. */
#pragma once

#include "machine/machine.h"
#include "support/acorn_master.h"
#include "support/files_rig.h"

struct master_rig {
    struct files_rig *scratch;
    char discs[2][PATH_MAX], printer[PATH_MAX];
    const char *disc_options[2];
    struct machine *machine;
    struct mos *mos;
    struct master *acorn; /* NULL without the corpus */
};

/* For cmocka. */
int master_rig_set_up(void **state);
int master_rig_tear_down(void **state);

#define MASTER_TEST(test) cmocka_unit_test_setup_teardown(test, master_rig_set_up, master_rig_tear_down)
