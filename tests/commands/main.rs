//! The command line, tested through the real binary.

mod arrangements;
mod cases;
mod errors;
mod exports;
mod files;
mod limits;
mod manual;
mod paper;
mod promises;
mod questions;
mod readings;
mod samples;
mod support;
mod tableaux;
mod vocabulary;
mod word_lists;
