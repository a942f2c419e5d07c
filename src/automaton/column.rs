//! Columns: the symbols that candidates are strings of.

use std::ops::{Index, IndexMut};

use smallvec::SmallVec;

use crate::id::{Id, id_type};

id_type! {
    /// One of the things that a column settles, such as its surface segment.
    Variable
}

/// What a column gives a variable: a number below the variable's size. Zero stands for "none" or "outside".
pub type Value = u32;

/// A value for every variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Column(SmallVec<[Value; 24]>);

impl Column {
    pub fn blank(variables: usize) -> Self {
        Self(SmallVec::from_elem(0, variables))
    }
}

impl Index<Variable> for Column {
    type Output = Value;

    fn index(&self, variable: Variable) -> &Value {
        &self.0[variable.index()]
    }
}

impl IndexMut<Variable> for Column {
    fn index_mut(&mut self, variable: Variable) -> &mut Value {
        &mut self.0[variable.index()]
    }
}

/// A variable of a reduplicant's column, and the variable of its partner in the base that repeats it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mirror {
    pub original: Variable,
    pub copy: Variable,
}
