#include "core/watch/field.hpp"
