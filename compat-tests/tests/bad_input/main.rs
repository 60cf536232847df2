//! Bad input and faults, for every grammar and all three programs. `fuzz/` goes further.

mod claims;
mod damage;
mod engines;
mod faults;
mod samples;
mod shell;
mod terminal;
