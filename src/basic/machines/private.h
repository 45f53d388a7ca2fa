/* What the launcher and the processors ask of each other. */
#pragma once

#include "basic/machines/launcher.h"

/* Makes an interpreter, in place of any earlier one. */
const struct os_error *session_open(struct basic_launcher *launcher, const struct basic_machine *machine,
                                    const struct basic_request *request);

/* Starts it; or with an error, goes on. Gives os_diverted, or an error if there is none that can run. */
const struct os_error *session_run(struct basic_launcher *launcher, const struct os_error *error);

/* Whether its program's ON ERROR would take an error of that number. */
bool session_traps(const struct basic_launcher *launcher, uint32_t number);

const struct os_error *arm_basic_launch(struct basic_launcher *launcher, const struct basic_request *request,
                                        const char *command);
const struct os_error *m6502_basic_launch(struct basic_launcher *launcher,
                                          const struct basic_request *request);

/* OS_ReadPoint, for a machine that has only OSWORD 9. */
const struct os_error *read_point_by_osword(struct mos *mos, struct os_registers *registers);
