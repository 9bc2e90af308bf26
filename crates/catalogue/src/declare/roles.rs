//! The flags that say which columns mean what, and the sets in which they usually come.

use permstat_frames::Condition;

use super::{Flag, Flags, Kind, parse};

/// The value of a flag that names columns. The accessors of a [`Call`](crate::call::Call) read them.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Columns;

/// A flag that names columns of the file.
pub(crate) type Role = Flag<Columns>;

impl Role {
    /// A flag that names a column. A row that has no value in it is left out.
    pub(crate) const fn column(name: &'static str, help: &'static str) -> Self {
        Self::new(name, help, "COLUMN", |_| Ok(Columns)).of_kind(Kind::Columns).among_roles()
    }

    /// Says in the help that it takes several columns.
    #[must_use]
    pub(crate) const fn several(self) -> Self {
        self.value_name("COLUMNS")
    }
}

/// The response, or the second variable of a pair.
pub(crate) const Y: Role = Role::column("y", "The response");
/// The predictor, or the first variable of a pair.
pub(crate) const X: Role = Role::column("x", "The predictor");
/// The label of the group. It brings [`ORDER`], and with [`Y`] also [`COLUMNS`].
pub(crate) const GROUP: Role = Role::column("group", "The group of each row");
/// The block, stratum, cluster or subject.
pub(crate) const BLOCK: Role = Role::column("block", "The block or stratum: permutations stay within it");
/// Nuisance columns.
pub(crate) const COVARIATES: Role = Role::column("covariates", "Nuisance variables to adjust for").several();
/// The factors of a table or a design.
pub(crate) const FACTORS: Role = Role::column("factors", "The factors").several();
/// Wide data, with a row per subject.
pub(crate) const RATERS: Role =
    Role::column("raters", "A column per rater, treatment or occasion, with a row per subject").several();
/// The frequency of each row.
pub(crate) const COUNT: Role = Role::column("count", "How many times each row was observed");
/// The label of each row.
pub(crate) const ID: Role = Role::column("id", "The label of each row [default: its number]");
/// The subgroups, for a procedure that [repeats](super::Repeats).
pub(crate) const BY: Role = Role::column("by", "Repeats the test in each subgroup that these columns form").several();
/// Wide data, which the call presents as [`Y`] and [`GROUP`].
pub(crate) const COLUMNS: Role =
    Role::column("columns", "A column per group, of any lengths, in place of --y and --group").several();

/// The order of the groups or categories.
pub(crate) const ORDER: Flag<Vec<String>> = Flag::labels(
    "order",
    "The order of each column whose labels it lists; may be repeated [default: by number, else as they first appear]",
)
.repeatable()
.among_roles();
/// Which rows are analysed. Every procedure has it.
pub(crate) const WHERE: Flag<Condition> = Flag::new(
    "where",
    "Keeps the rows with these labels, or with != the others; may be repeated",
    "COLUMN=a,b",
    parse::condition,
)
.repeatable()
.among_roles();
/// The file is a two-way table.
pub(crate) const TABLE: Flag<bool> =
    Flag::switch("table", "FILE is a table of counts, with labels in its header and first column").among_roles();
/// The file is a square matrix.
pub(crate) const DISTANCES: Flag<bool> =
    Flag::switch("distances", "FILE is a square matrix of distances, with labels in its header and first column")
        .among_roles();
/// A second square matrix.
pub(crate) const Y_DISTANCES: Flag<String> =
    Flag::file("y-distances", "A matrix of distances in place of --y, matched by label").among_roles();
/// A second table, in which roles are looked up. Every procedure has it.
pub(crate) const DATA: Flag<String> =
    Flag::file("data", "A second table with some of the named columns; its first column matches the labels of FILE")
        .among_roles();
/// The labels of the rows of a matrix that has none.
pub(crate) const FEATURES: Flag<String> =
    Flag::file("features", "For Matrix Market, a line per feature that starts with its label [default: numbers]")
        .among_roles();
/// Those of its columns.
pub(crate) const SAMPLES: Flag<String> =
    Flag::file("samples", "For Matrix Market, a line per sample that starts with its label").among_roles();
/// Spatial weights.
pub(crate) const NEIGHBORS: Flag<String> = Flag::file("neighbors", "Spatial weights, as GAL or GWT").among_roles();

/// For [`Call::groups`](crate::call::Call::groups).
pub(crate) const GROUPS: &[&dyn Flags] = &[&Y, &GROUP, &COUNT];
/// Two numeric variables on the same rows.
pub(crate) const PAIRS: &[&dyn Flags] = &[&X.help("The first variable"), &Y.help("The second variable"), &COUNT];
/// For [`Call::table`](crate::call::Call::table).
pub(crate) const TWO_WAY: &[&dyn Flags] =
    &[&TABLE, &X.help("The variable of the rows"), &Y.help("The variable of the columns"), &COUNT, &ORDER];
/// For [`Call::matched_ratings`](crate::call::Call::matched_ratings), and for pairs in a long file.
pub(crate) const MATCHED: &[&dyn Flags] = &[
    &GROUP.help("With a row per measurement in --y, its treatment or occasion"),
    &BLOCK.help("With --group, the subject or pair of each row"),
];
/// For [`Call::block_design`](crate::call::Call::block_design).
pub(crate) const BLOCK_DESIGN: &[&dyn Flags] = &[
    &Y,
    &GROUP.help("The treatment of each row"),
    &BLOCK.help("The block or subject of each row"),
    &RATERS.help("A column per treatment, with a row per block, in place of --y, --group and --block"),
];
