#include "command.h"

int main(int argc, char **argv) {
    return bm_command_main(argc, argv);
}
