/** The functions that are written in C. `native` exists only under the SDK's compiler, so no other module names it. */

export function textOf(this: unknown, bytes: ArrayBuffer): string {
  return native("xs_text_of").call(this, bytes);
}

/** kernel-binding.c. Once it is open, it is a `Kernel`. */
export class NativeKernel extends Native("xs_kernel_destructor") {
  open(name: string, parameters: Int32Array): boolean {
    return native("xs_kernel_open").call(this, name, parameters);
  }
  process(samples: Int16Array, count: number, words: Int32Array): number {
    return native("xs_kernel_process").call(this, samples, count, words);
  }
  control(operation: number, words: Int32Array): number {
    return native("xs_kernel_control").call(this, operation, words);
  }
  close(): void {
    native("xs_kernel_close").call(this);
  }
}

/** driver-binding.c. */
export class NativeDriver {
  start(pins: ArrayBufferLike): void {
    native("xs_driver_start").call(this, pins);
  }
  nowMs(): number {
    return native("xs_driver_now").call(this);
  }
  inputRateHz(): number {
    return native("xs_driver_input_rate").call(this);
  }
  outputRateHz(): number {
    return native("xs_driver_output_rate").call(this);
  }
  read(block: Int16Array): number {
    return native("xs_driver_read").call(this, block);
  }
  readEndMs(): number {
    return native("xs_driver_read_end").call(this);
  }
  overruns(): number {
    return native("xs_driver_overruns").call(this);
  }
  restarts(output: boolean): number {
    return native("xs_driver_restarts").call(this, output);
  }
  writeStartMs(): number {
    return native("xs_driver_write_start").call(this);
  }
  write(samples: Int16Array, count: number): void {
    native("xs_driver_write").call(this, samples, count);
  }
  key(leaseMs: number): void {
    native("xs_driver_key").call(this, leaseMs);
  }
  releaseAfterAudio(): void {
    native("xs_driver_release_after_audio").call(this);
  }
  release(): void {
    native("xs_driver_release").call(this);
  }
  isKeyed(): boolean {
    return native("xs_driver_is_keyed").call(this);
  }
  volts(input: number): number {
    return native("xs_driver_volts").call(this, input);
  }
  pullUp(pin: number): void {
    native("xs_driver_pull_up").call(this, pin);
  }
  resetReason(): string {
    return native("xs_driver_reset_reason").call(this);
  }
  serialNumber(): number {
    return native("xs_driver_serial_number").call(this);
  }
}

/** radio-uart-binding.c. */
export class NativeRadioUart {
  open(port: number, transmitPin: number, receivePin: number, baud: number, stopBits: number): void {
    native("xs_radio_uart_open").call(this, port, transmitPin, receivePin, baud, stopBits);
  }
  read(): ArrayBuffer | undefined {
    return native("xs_radio_uart_read").call(this);
  }
  write(bytes: ArrayBufferLike): number {
    return native("xs_radio_uart_write").call(this, bytes);
  }
  drain(): void {
    native("xs_radio_uart_drain").call(this);
  }
}
