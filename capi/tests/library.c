/* The library from C: what works, and that a wrong argument is an error which changes nothing. It is valid C++ too.
 * python/tests/test_c.py runs it in an empty folder. */
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tvcosim.h"

static void check(int holds, const char *what, int line) {
    if (holds) return;
    fprintf(stderr, "line %d: %s; the latest error is: %s\n", line, what, tvcosim_error());
    exit(1);
}

#define CHECK(holds) check(holds, #holds, __LINE__)
#define SAYS(cause) (strstr(tvcosim_error(), cause) != NULL)
#define REFUSED(call, cause) check((call) == -1 && SAYS(cause), #call, __LINE__)

static const struct Chip {
    const char *name, *clock, *pixels;
    int address; /* from the datasheet */
} CHIPS[] = {
    {"vp5313", "pxck_i", "pd_i", 0x0c},  {"bt868", "clk_i", "p_i", 0x44},    {"vt1621", "tvclk_i", "pd_i", 0x20},
    {"vt1622", "tvclk_i", "pd_i", 0x20}, {"ait1168", "pxck_i", "r_i", 0x44},
};

static void names(void) {
    int lsb, width;
    CHECK(strcmp(tvcosim_error(), "") == 0);
    CHECK(tvcosim_pin("VP5313", "cvbs1_o", &lsb, &width) == TVCOSIM_DAC && width == 9);
    CHECK(tvcosim_pin("vp5313", "pd_i", &lsb, &width) == TVCOSIM_INPUT && width == 8);
    CHECK(tvcosim_pin("bt869", "sda_pull_o", &lsb, &width) == TVCOSIM_OUTPUT && width == 1);
    CHECK(tvcosim_modes(NULL) == NULL && SAYS("null"));
    CHECK(tvcosim_pins("ch7006") == NULL && SAYS("unknown chip `ch7006`"));
    REFUSED(tvcosim_pin("vp5313", "pd_i", NULL, &width), "`lsb` is a null");
    REFUSED(tvcosim_pin("vp5313", "pd_i", &lsb, NULL), "`width` is a null");
    REFUSED(tvcosim_pin("vp5313", "pd", &lsb, &width), "valid: pxck_i");
    REFUSED(tvcosim_open(NULL, ""), "`chip` is a null");
    REFUSED(tvcosim_open("vp5313", NULL), "`mode` is a null");
    REFUSED(tvcosim_open("\xff", ""), "not UTF-8");
    REFUSED(tvcosim_open("vp5313", "secam"), "unknown mode `secam`");
}

static void not_a_handle(int handle) {
    const char *cause = "not the handle";
    unsigned char byte = 0;
    uint64_t word = 0;
    REFUSED(tvcosim_set(handle, "sda_i", 0), cause);
    REFUSED(tvcosim_get(handle, "sda_i"), cause);
    REFUSED(tvcosim_step(handle), cause);
    REFUSED(tvcosim_run(handle, &word, &word, 1), cause);
    REFUSED(tvcosim_address(handle), cause);
    REFUSED(tvcosim_mode_write(handle, 0, &byte, 1), cause);
    REFUSED(tvcosim_transfer(handle, &byte, 1, NULL, 0), cause);
    REFUSED(tvcosim_configure(handle), cause);
    REFUSED(tvcosim_register(handle, 0), cause);
    REFUSED(tvcosim_clock_hz(handle, "clk_i"), cause);
    REFUSED(tvcosim_record(handle, "", 0), cause);
    REFUSED(tvcosim_close(handle), cause);
}

static void wrong_arguments(const struct Chip *chip, int handle, uint64_t clock) {
    unsigned char bytes[257] = {0};
    uint64_t words[2] = {clock, 0};
    REFUSED(tvcosim_set(handle, NULL, 0), "null");
    REFUSED(tvcosim_set(handle, "nothing_i", 0), "unknown input pin");
    REFUSED(tvcosim_set(handle, chip->pixels, UINT64_MAX), "does not fit");
    REFUSED(tvcosim_get(handle, ""), "unknown pin");
    REFUSED(tvcosim_run(handle, NULL, words, 1), "`inputs` is a null");
    REFUSED(tvcosim_run(handle, words, NULL, 1), "`outputs` is a null");
    REFUSED(tvcosim_run(handle, words, words, (size_t)-1), "cannot have");
    REFUSED(tvcosim_run(handle, words, words, 2), "no clock rises in input word 1");
    words[1] = clock | 1ull << 63;
    REFUSED(tvcosim_run(handle, words, words, 2), "belong to no pin");
    REFUSED(tvcosim_mode_write(handle, -1, bytes, 257), "`index` cannot be -1");
    REFUSED(tvcosim_mode_write(handle, 0, bytes, -1), "`capacity` cannot be -1");
    if (tvcosim_mode_write(handle, 0, bytes, 257) > 0) {
        REFUSED(tvcosim_mode_write(handle, 0, bytes, 1), "the capacity is 1");
        REFUSED(tvcosim_mode_write(handle, 0, NULL, 257), "null");
    }
    REFUSED(tvcosim_transfer(handle, NULL, 1, NULL, 0), "`write` is a null");
    REFUSED(tvcosim_transfer(handle, bytes, 1, NULL, 1), "`read` is a null");
    REFUSED(tvcosim_transfer(handle, bytes, -1, bytes, 1), "cannot be -1");
    REFUSED(tvcosim_transfer(handle, bytes, 1, bytes, 1 << 20), "at most");
    REFUSED(tvcosim_register(handle, 256), "0 to 255");
    REFUSED(tvcosim_clock_hz(handle, chip->pixels), "unknown clock pin");
    REFUSED(tvcosim_record(handle, NULL, 0), "null");
    REFUSED(tvcosim_record(handle, "a.wav", 27), "1e6 to 5e8");
    REFUSED(tvcosim_record(handle, "a.wav", NAN), "1e6 to 5e8");
    REFUSED(tvcosim_record(handle, "no/folder.wav", 0), "cannot write no/folder.wav");
    REFUSED(tvcosim_record(handle, ".", 0), "not a plain file");
}

/* Of two chips, one gets the wrong arguments. They must stay in step. */
static void *one_chip(void *argument) {
    const struct Chip *chip = (const struct Chip *)argument;
    int handles[2] = {tvcosim_open(chip->name, ""), tvcosim_open(chip->name, "")};
    int lsb, width, moves = 0;
    char dac[32];
    const char *name = strstr(tvcosim_pins(chip->name), "_o");
    while (name[-1] != ' ') name--;
    CHECK(sscanf(name, "%31s", dac) == 1 && tvcosim_pin(chip->name, dac, &lsb, &width) == TVCOSIM_DAC);
    CHECK(tvcosim_pin(chip->name, chip->clock, &lsb, &width) == TVCOSIM_CLOCK);
    CHECK(strstr(tvcosim_chips(), chip->name) != NULL && tvcosim_address(handles[0]) == chip->address);
    CHECK(tvcosim_configure(handles[0]) == 0 && tvcosim_configure(handles[1]) == 0);
    CHECK(tvcosim_run(handles[0], NULL, NULL, 0) == 0);
    wrong_arguments(chip, handles[0], 1ull << lsb);
    for (int step = 0; step < 5000; step++) {
        int64_t before = tvcosim_get(handles[0], dac);
        CHECK(tvcosim_step(handles[0]) == 0 && tvcosim_step(handles[1]) == 0);
        CHECK(tvcosim_get(handles[0], dac) == tvcosim_get(handles[1], dac));
        moves += tvcosim_get(handles[0], dac) != before;
    }
    /* The AIT1168 sends nothing without VGA syncs. */
    CHECK(moves > 0 || strcmp(chip->name, "ait1168") == 0);
    CHECK(tvcosim_close(handles[0]) == 0 && tvcosim_close(handles[1]) == 0);
    not_a_handle(handles[0]);
    return NULL;
}

int main(void) {
    enum { COUNT = sizeof CHIPS / sizeof *CHIPS };
    pthread_t threads[COUNT];
    names();
    not_a_handle(0);
    not_a_handle(-1);
    for (int i = 0; i < COUNT; i++) CHECK(pthread_create(&threads[i], NULL, one_chip, (void *)&CHIPS[i]) == 0);
    for (int i = 0; i < COUNT; i++) CHECK(pthread_join(threads[i], NULL) == 0);
    CHECK(SAYS("-1 is not the handle"));
    printf("%d chips\n", COUNT);
    return 0;
}
