#![allow(dead_code, unused_imports)]
mod analysis;
mod automaton;
mod budget;
mod cli;
mod earley;
mod eval;
mod grammar;
mod id;
mod phonology;
mod report;
mod text;
mod workbench;
pub use cli::main;
