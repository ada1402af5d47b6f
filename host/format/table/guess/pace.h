#include "time/pace.h"
