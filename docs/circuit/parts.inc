* What the audio input and output share.

V33 v33 0 3.3
R1 v33 bias 15k
R2 bias 0 10k
C7 bias 0 47u

* One amplifier of an MCP6004, as a linear model: 112 dB of gain, 1 MHz of gain-bandwidth, 300 ohms open loop.
* It does not clip. The real one swings to within some 25 mV of each rail.
.subckt opamp plus minus out
G1 0 pole plus minus 1m
Rp pole 0 400meg
Cp pole 0 159p
E1 drive 0 pole 0 1
Ro drive out 300
.ends

* A 1:1 transformer, by the inductance and the resistance of each winding.
.subckt transformer primary secondary henries=1 ohms=1
Ra primary a {ohms}
La a 0 {henries}
Lb b 0 {henries}
Rb b secondary {ohms}
K1 La Lb 0.999
.ends
