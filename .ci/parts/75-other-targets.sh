# A 32-bit big-endian processor and a 64-bit ARM under qemu, a microcontroller, and WebAssembly.
step .ci/other-targets quick
