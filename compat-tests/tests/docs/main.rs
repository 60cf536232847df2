//! The commands that the manual shows work, and print what it says.

mod blocks;
mod pages;
mod tutorial;
