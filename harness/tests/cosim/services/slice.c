/* Slices captions and teletext with libzvbi.
 *
 * slice LINES RATE OFFSET WIDTH FIRST COUNT FIRST COUNT <frames
 *
 * A frame is COUNT lines from line FIRST of each field, and a line is WIDTH bytes from OFFSET samples after 0H.
 * Each find is printed as its frame, its line and its bytes. */
#include <libzvbi.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    if (argc != 9) return 2;
    vbi_raw_decoder decoder;
    vbi_raw_decoder_init(&decoder);
    decoder.scanning = atoi(argv[1]);
    decoder.sampling_format = VBI_PIXFMT_YUV420;
    decoder.sampling_rate = atoi(argv[2]);
    decoder.offset = atoi(argv[3]);
    decoder.bytes_per_line = atoi(argv[4]);
    for (int field = 0; field < 2; field++) {
        decoder.start[field] = atoi(argv[5 + 2 * field]);
        decoder.count[field] = atoi(argv[6 + 2 * field]);
    }
    decoder.synchronous = 1;
    unsigned services =
        decoder.scanning == 525 ? VBI_SLICED_CAPTION_525 : VBI_SLICED_CAPTION_625 | VBI_SLICED_TELETEXT_B;
    if (vbi_raw_decoder_add_services(&decoder, services, 0) != services) return 3;

    size_t lines = decoder.count[0] + decoder.count[1];
    uint8_t *samples = malloc(lines * decoder.bytes_per_line);
    vbi_sliced *finds = calloc(lines, sizeof *finds);
    for (int frame = 0; fread(samples, decoder.bytes_per_line, lines, stdin) == lines; frame++) {
        int count = vbi_raw_decode(&decoder, samples, finds);
        for (vbi_sliced *find = finds; find < finds + count; find++) {
            printf("%d %u", frame, find->line);
            for (int byte = 0; byte < (find->id & VBI_SLICED_TELETEXT_B ? 42 : 2); byte++) printf(" %u", find->data[byte]);
            putchar('\n');
        }
    }
    return 0;
}
