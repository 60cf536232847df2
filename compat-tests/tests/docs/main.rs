//! The commands that the manual shows work, and print what it says.

mod pages;
mod session;
mod tutorial;
