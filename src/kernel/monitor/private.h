/* What the monitor's own files share. */
#pragma once

#include "kernel/monitor/monitor.h"

/* As monitor_parse_value(), where nothing may follow. */
const struct os_error *monitor_parse_last_value(const struct monitor *monitor, const char *text,
                                                uint32_t *value);
