/* org.freedesktop.LogControl1, for `systemctl service-log-level` and `service-log-target`. */
#pragma once

#include <systemd/sd-bus.h>

#include "runtime/log.h"

int log_control_publish(sd_bus *bus, struct log *log);
