use crate::analysis::{Address, Diagnostic};
pub struct Launch {
    pub address: Option<Address>,
    pub theme: Option<std::path::PathBuf>,
    pub ascii: bool,
    pub inputs: Vec<String>,
    pub lifted: Option<String>,
    pub budget: crate::budget::Budget,
}
pub fn run(_: Launch) -> Result<(), Diagnostic> {
    Err(Diagnostic::new("the workbench is not built yet"))
}
