//! The grammars for PE, GIF, PDF and network traffic, and `ipg facts`.

mod command;
mod corpus;
mod gif;
mod network;
mod pdf;
mod pe;
mod support;
