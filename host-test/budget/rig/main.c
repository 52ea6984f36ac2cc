/*
 * rig BUNDLE CODE: compiles the firmware.
 * rig CODE SCRIPT REPORT CONSOLE CHUNK_BYTES HEAP_SLOTS STACK_SLOTS SAMPLE_PERIOD: runs it.
 *
 * Each line of the script is a time in milliseconds after start-up, and one of:
 *   play FILE, type TEXT, gps TEXT, key [NAME], plug, probe
 * The run ends with the last line.
 */
#include <stdlib.h>
#include <string.h>

#include "chip.h"
#include "rig.h"

FILE *report, *console_log;
long rig_ms;

static FILE *create(const char *path) {
  FILE *file = fopen(path, "w");
  if (!file) fail("cannot write %s", path);
  return file;
}

static void obey(struct sxMachine *the, const char *step) {
  if (!strncmp(step, "play ", 5)) rig_play(step + 5);
  else if (!strncmp(step, "type ", 5)) rig_send_line(CONSOLE_PORT, step + 5);
  else if (!strncmp(step, "gps ", 4)) rig_send_line(GPS_PORT, step + 4);
  else if (!strncmp(step, "key ", 4)) rig_hold_key(step[4]);
  else if (!strcmp(step, "plug")) rig_plug_parts();
  else if (!strcmp(step, "probe")) meter_probe_heap(the);
  else fail("unknown step: %s", step);
}

int main(int count, char **words) {
  if (count == 3) {
    machine_compile(words[1], words[2]);
    return 0;
  }
  if (count != 9) fail("the rig takes 2 or 8 arguments");
  size_t length;
  char *script = read_file(words[2], &length);
  report = create(words[3]);
  console_log = create(words[4]);
  machine_size size = {.chunk_bytes = atoi(words[5]), .heap_slots = atoi(words[6]), .stack_slots = atoi(words[7])};
  struct sxMachine *preloaded = machine_preload(words[1]);
  machine_refuse_unsafe(preloaded);
  struct sxMachine *the = machine_start(preloaded, size);
  meter_start(the);
  machine_run_main(the);
  meter_started();
  sampler_start(the, atoi(words[8]));

  long keyed_ms = 0;
  for (char *line = strtok(script, "\n"); line; line = strtok(NULL, "\n")) {
    for (long due_ms = strtol(line, &line, 10); rig_ms < due_ms; rig_ms++) {
      chip_wait_ms(1);
      rig_run_callbacks(the);
      keyed_ms += rig_is_keyed();
    }
    obey(the, line + 1);
  }
  meter_report_stacks(the);
  fprintf(report, "keyed %ld\n", keyed_ms);
  fprintf(report, "display %ld\n", rig_display_bytes);
  fclose(console_log);
  fclose(report);
  return 0;
}
