#!/bin/sh
# Sets a Bt868 to PAL from 640 x 480, with composite and S-video.
set -e
BUS=1
TV=0x44

i2cset -y $BUS 0x50 0x00                      # another device
i2cset -y $BUS $TV 0xb8 0x01                  # auto-configuration 1
i2ctransfer -y $BUS w3@$TV 0xc4 0x01 0x80     # outputs on, and BLANK* too
i2cset -y $BUS $TV 0xce 0x24
sleep 0.1
i2cset -y $BUS $TV 0x6c 0x80                  # timing reset
