//! The VT1621 and VT1622 against real drivers' scripts and their datasheets' tables.
