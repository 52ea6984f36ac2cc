/* chip.h on ESP-IDF 6.0, for the ESP32, ESP32-S3 and ESP32-C3. */
#include "chip.h"

#include <stdio.h>
#include <string.h>

#include "freertos/FreeRTOS.h"
#include "freertos/task.h"

#include "driver/gpio.h"
#include "driver/i2s_pdm.h"
#include "driver/i2s_std.h"
#include "esp_adc/adc_cali_scheme.h"
#include "esp_adc/adc_continuous.h"
#include "esp_mac.h"
#include "esp_system.h"
#include "esp_timer.h"

#if !CONFIG_ADC_CONTINUOUS_ISR_IRAM_SAFE || !CONFIG_I2S_ISR_IRAM_SAFE || !CONFIG_GPIO_CTRL_FUNC_IN_IRAM
#error "SDKCONFIGPATH must name a folder with the options of boards/sdkconfig.defaults"
#endif

#define ATTENUATION ADC_ATTEN_DB_12
/* A conversion carries its channel's number in four bits at most. */
#define CHANNEL_NUMBERS 16

#define TRY(what, call)                                \
  do {                                                 \
    esp_err_t error = (call);                          \
    if (error != ESP_OK) return describe(what, error); \
  } while (0)

static portMUX_TYPE lock = portMUX_INITIALIZER_UNLOCKED;
static gpio_num_t ptt_pin;

static struct {
  adc_continuous_handle_t handle;
  adc_cali_handle_t calibration;
  adc_digi_pattern_config_t pattern[2 * (ANALOG_INPUTS - 1)];
  uint32_t pattern_length;
  uint8_t input_of_channel[CHANNEL_NUMBERS];
  conversion frame[ADC_FRAME_CONVERSIONS];
  int32_t bridge_pins[2];
  bool running;
} adc;

static struct {
  i2s_chan_handle_t channel;
  int16_t frame[OUTPUT_MAX_FRAME_SAMPLES];
  bool running;
} output;

static const char *describe(const char *what, esp_err_t error) {
  static char text[64];
  snprintf(text, sizeof text, "%s failed with ESP-IDF error 0x%X", what, (unsigned)error);
  return text;
}

INTERRUPT_CODE int64_t chip_now_ns(void) { return esp_timer_get_time() * 1000; }
void chip_wait_ms(uint32_t ms) { vTaskDelay(pdMS_TO_TICKS(ms)); }

INTERRUPT_CODE void chip_lock(void) { portENTER_CRITICAL_SAFE(&lock); }
INTERRUPT_CODE void chip_unlock(void) { portEXIT_CRITICAL_SAFE(&lock); }

INTERRUPT_CODE void chip_set_ptt(bool keyed) { gpio_set_level(ptt_pin, keyed); }

/* XS restarts the chip on an uncaught exception, and a restart by software can leave the pins as they were. */
static void on_restart(void) { chip_set_ptt(false); }

const char *chip_open_ptt(int32_t pin) {
  ptt_pin = pin;
  TRY("the PTT pin", gpio_set_level(ptt_pin, 0));
  TRY("the PTT pin", gpio_config(&(gpio_config_t){.pin_bit_mask = 1ULL << pin, .mode = GPIO_MODE_OUTPUT}));
  TRY("the PTT pin", esp_register_shutdown_handler(on_restart));
  return NULL;
}

void chip_pull_up(int32_t pin) {
  if (GPIO_IS_VALID_OUTPUT_GPIO(pin)) gpio_pullup_en(pin);
}

/* Frames are taken here, from the DMA's own buffer. ESP-IDF's pool fills once, and is never read. */
INTERRUPT_CODE static bool on_conversions(adc_continuous_handle_t handle, const adc_continuous_evt_data_t *event,
                                          void *context) {
  (void)handle, (void)context;
  const adc_digi_output_data_t *results = (const adc_digi_output_data_t *)event->conv_frame_buffer;
  uint32_t count = event->size / SOC_ADC_DIGI_RESULT_BYTES;
  if (count > ADC_FRAME_CONVERSIONS) count = ADC_FRAME_CONVERSIONS;
  for (uint32_t i = 0; i < count; i++) {
    adc_digi_output_data_t result = {.val = results[i].val};
#if CONFIG_IDF_TARGET_ESP32
    adc.frame[i] = (conversion){adc.input_of_channel[result.type1.channel], result.type1.data};
#else
    adc.frame[i] = (conversion){adc.input_of_channel[result.type2.channel], result.type2.data};
#endif
  }
  driver_on_conversions(adc.frame, count);
  return false;
}

static void open_calibration(void) {
#if ADC_CALI_SCHEME_CURVE_FITTING_SUPPORTED
  adc_cali_curve_fitting_config_t config = {.unit_id = ADC_UNIT_1, .atten = ATTENUATION, .bitwidth = ADC_BITWIDTH_12};
  if (adc_cali_create_scheme_curve_fitting(&config, &adc.calibration) != ESP_OK) adc.calibration = NULL;
#else
  adc_cali_line_fitting_config_t config = {
      .unit_id = ADC_UNIT_1, .atten = ATTENUATION, .bitwidth = ADC_BITWIDTH_12, .default_vref = 1100};
  if (adc_cali_create_scheme_line_fitting(&config, &adc.calibration) != ESP_OK) adc.calibration = NULL;
#endif
}

const char *chip_open_adc(const chip_pins *pins) {
  adc_digi_pattern_config_t audio = {0};
  memset(adc.input_of_channel, ANALOG_INPUTS, sizeof adc.input_of_channel);
  for (analog_input input = ANALOG_AUDIO; input < ANALOG_INPUTS; input++) {
    if (pins->analog[input] == NO_PIN) continue;
    adc_unit_t unit;
    adc_channel_t channel;
    if (adc_continuous_io_to_channel(pins->analog[input], &unit, &channel) != ESP_OK || unit != ADC_UNIT_1)
      return "an analogue input is not on ADC1";
    adc.input_of_channel[channel] = input;
    adc_digi_pattern_config_t step = {.atten = ATTENUATION, .channel = channel, .unit = unit, .bit_width = 12};
    if (input == ANALOG_AUDIO) {
      audio = step;
    } else {
      adc.pattern[adc.pattern_length++] = audio;
      adc.pattern[adc.pattern_length++] = step;
    }
  }

  adc.bridge_pins[0] = pins->analog[ANALOG_FORWARD];
  adc.bridge_pins[1] = pins->analog[ANALOG_REFLECTED];

  const uint32_t frame_bytes = ADC_FRAME_CONVERSIONS * SOC_ADC_DIGI_RESULT_BYTES;
  adc_continuous_handle_cfg_t config = {.max_store_buf_size = frame_bytes, .conv_frame_size = frame_bytes};
  adc_continuous_evt_cbs_t callbacks = {.on_conv_done = on_conversions};
  TRY("the ADC", adc_continuous_new_handle(&config, &adc.handle));
  TRY("the ADC", adc_continuous_register_event_callbacks(adc.handle, &callbacks, NULL));
  open_calibration();
  return NULL;
}

const char *chip_start_adc(uint32_t conversions_per_second, uint32_t *expected_ns) {
  adc_continuous_config_t config = {
      .pattern_num = adc.pattern_length,
      .adc_pattern = adc.pattern,
      .sample_freq_hz = conversions_per_second,
      .conv_mode = ADC_CONV_SINGLE_UNIT_1,
  };
  if (adc.running) TRY("the ADC", adc_continuous_stop(adc.handle));
  adc.running = false;
  TRY("the ADC", adc_continuous_config(adc.handle, &config));
  /* That call leaves the pins floating. With no bridge wired they must read 0 V, or they would give a VSWR. */
  for (int i = 0; i < 2; i++)
    if (adc.bridge_pins[i] != NO_PIN) TRY("the SWR inputs", gpio_pulldown_en(adc.bridge_pins[i]));
  TRY("the ADC", adc_continuous_start(adc.handle));
  adc.running = true;
#if CONFIG_IDF_TARGET_ESP32
  *expected_ns = NS_PER_SECOND / conversions_per_second;
#else
  /* The trigger comes every whole number of cycles of 2.5 MHz. */
  *expected_ns = 2500000 / conversions_per_second * 400;
#endif
  return NULL;
}

/* A chip with no calibration in its eFuses gets a typical full scale. */
int32_t chip_millivolts(int32_t code) {
  int millivolts;
  if (adc.calibration && adc_cali_raw_to_voltage(adc.calibration, code, &millivolts) == ESP_OK) return millivolts;
  return code * 3100 / 4095;
}

INTERRUPT_CODE static bool on_pdm_sent(i2s_chan_handle_t channel, i2s_event_data_t *event, void *context) {
  (void)channel, (void)context;
  driver_on_frame_sent(event->dma_buf);
  return false;
}

INTERRUPT_CODE static bool on_i2s_sent(i2s_chan_handle_t channel, i2s_event_data_t *event, void *context) {
  (void)channel, (void)context;
  int32_t *slots = event->dma_buf;
  driver_on_frame_sent(output.frame);
  for (uint32_t i = 0; i < event->size / sizeof *slots; i++) slots[i] = output.frame[i / 2] * 65536;
  return false;
}

static const char *open_pdm(const chip_pins *pins, uint32_t rate_hz, uint32_t *expected_ns) {
#if SOC_I2S_HW_VERSION_2
  i2s_pdm_tx_config_t config = {
      .clk_cfg = I2S_PDM_TX_CLK_DAC_DEFAULT_CONFIG(rate_hz),
      .slot_cfg = I2S_PDM_TX_SLOT_DAC_DEFAULT_CONFIG(I2S_DATA_BIT_WIDTH_16BIT, I2S_SLOT_MODE_MONO),
      .gpio_cfg = {.clk = I2S_GPIO_UNUSED, .dout = pins->audio_out, .dout2 = I2S_GPIO_UNUSED},
  };
  /* ESP-IDF drops the fraction from the divider of the 160 MHz clock, whose cycle is 25/4 ns. */
  uint32_t cycles = 64 * (config.clk_cfg.up_sample_fp / config.clk_cfg.up_sample_fs) * config.clk_cfg.bclk_div;
  *expected_ns = 160000000 / (rate_hz * cycles) * cycles * 25 / 4;
  TRY("PDM output", i2s_channel_init_pdm_tx_mode(output.channel, &config));
  return NULL;
#else
  (void)pins, (void)rate_hz, (void)expected_ns;
  return "this chip cannot run PDM beside its ADC, and needs an I2S DAC";
#endif
}

static const char *open_i2s(const chip_pins *pins, uint32_t rate_hz, uint32_t *expected_ns) {
  i2s_std_config_t config = {
      .clk_cfg = I2S_STD_CLK_DEFAULT_CONFIG(rate_hz),
      .slot_cfg = I2S_STD_PHILIPS_SLOT_DEFAULT_CONFIG(I2S_DATA_BIT_WIDTH_32BIT, I2S_SLOT_MODE_STEREO),
      .gpio_cfg = {.mclk = I2S_GPIO_UNUSED,
                   .bclk = pins->bit_clock,
                   .ws = pins->word_clock,
                   .dout = pins->audio_out,
                   .din = I2S_GPIO_UNUSED},
  };
  *expected_ns = NS_PER_SECOND / rate_hz;
  TRY("I2S output", i2s_channel_init_std_mode(output.channel, &config));
  return NULL;
}

const char *chip_open_output(const chip_pins *pins, uint32_t rate_hz, uint32_t *expected_ns) {
  bool pdm = pins->bit_clock == NO_PIN;
#if CONFIG_IDF_TARGET_ESP32
  /* This chip's ADC takes I2S0. */
  i2s_chan_config_t config = I2S_CHANNEL_DEFAULT_CONFIG(I2S_NUM_1, I2S_ROLE_MASTER);
#else
  i2s_chan_config_t config = I2S_CHANNEL_DEFAULT_CONFIG(I2S_NUM_0, I2S_ROLE_MASTER);
#endif
  config.dma_desc_num = OUTPUT_FRAMES;
  config.dma_frame_num = rate_hz / OUTPUT_FRAMES_PER_SECOND;
  i2s_event_callbacks_t callbacks = {.on_sent = pdm ? on_pdm_sent : on_i2s_sent};
  TRY("audio output", i2s_new_channel(&config, &output.channel, NULL));
  TRY("audio output", i2s_channel_register_event_callback(output.channel, &callbacks, NULL));
  return pdm ? open_pdm(pins, rate_hz, expected_ns) : open_i2s(pins, rate_hz, expected_ns);
}

/* The DMA's frames still hold what was playing when it stopped. */
static const char *stop_and_silence_output(void) {
  TRY("audio output", i2s_channel_disable(output.channel));
  output.running = false;
  memset(output.frame, 0, sizeof output.frame);
  for (size_t loaded = sizeof output.frame; loaded == sizeof output.frame;)
    TRY("audio output", i2s_channel_preload_data(output.channel, output.frame, sizeof output.frame, &loaded));
  return NULL;
}

const char *chip_start_output(void) {
  const char *fault = output.running ? stop_and_silence_output() : NULL;
  if (fault) return fault;
  TRY("audio output", i2s_channel_enable(output.channel));
  output.running = true;
  return NULL;
}

const char *chip_reset_reason(void) {
  switch (esp_reset_reason()) {
    /* The reset button cuts the chip's power. */
    case ESP_RST_POWERON: return "power-on";
    case ESP_RST_INT_WDT:
    case ESP_RST_TASK_WDT:
    case ESP_RST_WDT: return "watchdog";
    case ESP_RST_BROWNOUT:
    case ESP_RST_PWR_GLITCH: return "brown-out";
    /* Only XS asks for a restart: on an uncaught exception, a full heap or a full stack. */
    case ESP_RST_SW: return "script fault";
    case ESP_RST_PANIC:
    case ESP_RST_CPU_LOCKUP: return "crash";
    case ESP_RST_EXT:
    case ESP_RST_USB:
    case ESP_RST_JTAG: return "reset";
    default: return "unknown";
  }
}

/* The half of the MAC address that differs from chip to chip. */
uint32_t chip_serial_number(void) {
  uint8_t mac[8] = {0};
  esp_efuse_mac_get_default(mac);
  return (uint32_t)mac[3] << 16 | (uint32_t)mac[4] << 8 | mac[5];
}
