#pragma once

/* Loads a file as --check does, and if it is taken, shows its `startup` layers. */
void configure(const char *path);
