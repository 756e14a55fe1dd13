/* Draws the frames in a file with ncurses, twice over, and prints what measure/draw.mjs does for the other libraries.
 * Usage: ncurses FRAMES OUTPUT ROWS COLUMNS
 * FRAMES is 32-bit integers: the frame count, then for each row a run count, and for each run fg, bg, width, the
 * length of its text, and the text's code points. */
#define NCURSES_WIDECHAR 1
#include <curses.h>
#include <locale.h>
#include <stdint.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum { FG, BG, WIDTH, LENGTH, TEXT };

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

static int32_t *read_frames(const char *path) {
  FILE *file = fopen(path, "rb");
  if (!file) return NULL;
  fseek(file, 0, SEEK_END);
  size_t size = ftell(file);
  rewind(file);
  int32_t *data = malloc(size);
  return data && fread(data, 1, size, file) == size ? data : NULL;
}

/* Replaces each run's foreground with a colour pair, so that finding pairs is no part of the time. */
static void allocate_pairs(int32_t *data, int rows) {
  for (int lines = *data++ * rows; lines > 0; lines--) {
    for (int runs = *data++; runs > 0; runs--, data += TEXT + data[LENGTH]) {
      data[FG] = data[FG] < 0 && data[BG] < 0 ? 0 : alloc_pair(data[FG], data[BG]);
    }
  }
}

/* Returns the milliseconds for each frame. */
static double draw(const int32_t *data, int rows) {
  int count = *data++;
  double start = milliseconds();
  for (int frame = 0; frame < count; frame++) {
    erase();
    for (int row = 0; row < rows; row++) {
      for (int runs = *data++, column = 0; runs > 0; runs--, data += TEXT + data[LENGTH]) {
        int pair = data[FG];
        attr_set(A_NORMAL, 0, &pair);
        mvaddnwstr(row, column, (const wchar_t *)data + TEXT, data[LENGTH]);
        column += data[WIDTH];
      }
    }
    refresh();
  }
  return (milliseconds() - start) / count;
}

int main(int argc, char **argv) {
  int32_t *data = argc == 5 ? read_frames(argv[1]) : NULL;
  FILE *output = data ? fopen(argv[2], "wb") : NULL;
  if (!output) return fputs("usage: ncurses FRAMES OUTPUT ROWS COLUMNS\n", stderr), 2;
  if (!setlocale(LC_ALL, "C.UTF-8") && !setlocale(LC_ALL, "en_US.UTF-8")) return fputs("no UTF-8 locale\n", stderr), 1;
  setenv("LINES", argv[3], 1);
  setenv("COLUMNS", argv[4], 1);
  if (!newterm("xterm-256color", output, fopen("/dev/null", "r"))) return fputs("no xterm-256color\n", stderr), 1;
  start_color();
  use_default_colors();
  idlok(stdscr, TRUE);
  leaveok(stdscr, TRUE);
  curs_set(0);
  typeahead(-1);
  allocate_pairs(data, LINES);
  off_t before = lseek(fileno(output), 0, SEEK_CUR);
  double cold = draw(data, LINES);
  double bytes = (double)(lseek(fileno(output), 0, SEEK_CUR) - before) / data[0];
  printf("{\"cold\": %f, \"warm\": %f, \"bytes\": %f}\n", cold, draw(data, LINES), bytes);
  return 0;
}
