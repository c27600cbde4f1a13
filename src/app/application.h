#pragma once

#include <adwaita.h>

GApplication *sx_application_new(void);
