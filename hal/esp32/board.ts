/** What a board's manifest says under `config.board`. Pins are GPIO numbers. */
export interface Board {
  readonly pins: Pins;
  /** The supply's voltage over the voltage at its pin. */
  readonly supplyDivider: number;
}

export interface Pins {
  readonly audioIn: number;
  /** PDM, or I2S data where the board has the two clocks. */
  readonly audioOut: number;
  readonly bitClock?: number;
  readonly wordClock?: number;
  readonly ptt: number;
  readonly consoleTx: number;
  readonly consoleRx: number;
  readonly gpsRx: number;
  readonly gpsTx?: number;
  /** The radio's control socket, on a third UART: both or neither. With neither, it takes over the GPS's pins. */
  readonly radioTx?: number;
  readonly radioRx?: number;
  /** The display's and the keypad's I2C bus: both or neither. */
  readonly sda?: number;
  readonly scl?: number;
  readonly supply: number;
  /** An SWR bridge's detectors: both or neither. */
  readonly forward?: number;
  readonly reflected?: number;
  /** The buttons close to ground. */
  readonly call: number;
  readonly emergency: number;
  /** These are high when active. */
  readonly led: number;
  readonly alarm: number;
  readonly mute: number;
}
