//! `ipg-readelf` beside GNU readelf, and the ELF parser beside `object` and `goblin`.

mod allocations;
mod archives;
mod built;
mod command_line;
mod compare;
mod corpus;
mod damage;
mod dumps;
mod peers;
mod pitfalls;
mod scratch;
mod tables;
