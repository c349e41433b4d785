//! The write-only I²C target (datasheet, "I2C-Interface Operation").

use super::rig::{Rig, white};
use crate::chips::ait1168::CHIP;
use crate::chips::ait1168::pins::{I2C_ADR, I2C_EN};

fn rig() -> Rig {
    Rig::new("ntsc-640-over", white())
}

#[test]
fn only_a_write_to_the_chips_own_address_is_acknowledged() {
    for (pin, own) in [(0, 0x88), (1, 0x8A)] {
        let mut rig = rig();
        rig.hold(I2C_ADR, pin);
        assert_eq!((0..=255).filter(|&address| rig.transfer(&[address])[0]).collect::<Vec<u8>>(), [own]);
    }
}

#[test]
fn a_transfer_writes_one_register() {
    let mut rig = rig();
    assert_eq!(rig.transfer(&[0x88, 0x06, 0x11, 0x22]), [true, true, true, false]);
    assert_eq!([0x06, 0x07].map(|address| rig.chip.register(address)), [0x11, 0x74]);
}

#[test]
fn other_sub_addresses_change_nothing() {
    let mut rig = rig();
    for address in (0..=255).filter(|&address| CHIP.registers.iter().all(|register| register.address != address)) {
        rig.write(address, 0xFF);
    }
    for field in CHIP.fields {
        assert_eq!(field.get(|address| rig.chip.register(address)), field.reset, "{}", field.name);
    }
}

#[test]
fn the_enable_pin_switches_the_target_off_and_keeps_the_registers() {
    let mut rig = rig();
    rig.write(0x06, 0x11).hold(I2C_EN, 1);
    assert_eq!(rig.transfer(&[0x88, 0x06, 0x22]), [false; 3]);
    assert_eq!(rig.chip.register(0x06), 0x11);
    assert_eq!(rig.hold(I2C_EN, 0).write(0x06, 0x33).chip.register(0x06), 0x33);
}
