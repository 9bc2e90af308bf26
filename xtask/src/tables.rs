//! The reference tables of critical values.

use crate::{Result, errata, generated, permstat, root};

/// The name of each file, and the arguments of `permstat table` that give it.
const TABLES: &[(&str, &str)] = &[
    ("mann-whitney", "mann-whitney --sizes 2:20,2:20 --tail lower --alpha 0.05,0.025,0.01,0.005"),
    ("wilcoxon-signed-rank", "wilcoxon-signed-rank --n 5:50 --tail lower --alpha 0.05,0.025,0.01,0.005"),
    ("kruskal-wallis-3", "kruskal-wallis --sizes 2:8,2:8,2:8 --alpha 0.1,0.05,0.01"),
    ("kruskal-wallis-4", "kruskal-wallis --sizes 2:4,2:4,2:4,2:4 --alpha 0.1,0.05,0.01"),
    ("jonckheere", "jonckheere --sizes 2:8,2:8,2:8"),
    ("mack-wolfe-peak-2", "mack-wolfe --sizes 2:5,2:5,2:5 --peak 2"),
    ("mack-wolfe-peak-unknown", "mack-wolfe --sizes 2:4,2:4,2:4"),
    ("fligner-wolfe", "fligner-wolfe --sizes 3:6,3:6,3:6"),
    ("steel-dwass", "steel-dwass --sizes 3:6,3:6,3:6 --alpha 0.1,0.05,0.01"),
    ("hayter-stone", "hayter-stone --sizes 3:5,3:5,3:5 --alpha 0.1,0.05,0.01"),
    ("nemenyi", "nemenyi --sizes 3:6,3:6,3:6 --alpha 0.1,0.05,0.01"),
    ("page", "page --n 2:12 --k 3:8 --alpha 0.05,0.01,0.001"),
    ("friedman", "friedman --n 2:10 --k 3:4 --alpha 0.1,0.05,0.01"),
    ("kendall", "kendall --n 4:40 --alpha 0.05,0.025,0.01,0.005"),
    ("spearman", "spearman --n 4:14 --alpha 0.05,0.025,0.01,0.005"),
    ("footrule", "footrule --n 4:30"),
    ("hoeffding", "hoeffding --n 5:9"),
    ("samara-randles", "samara-randles --n 5:9"),
    ("kendall-u", "kendall-u --n 3:6 --k 3:8 --reference-set uniform"),
    ("rank-total", "rank-total --n 3:12 --k 3:10 --tail two-sided --alpha 0.05,0.01"),
    ("blum-kiefer-rosenblatt", "blum-kiefer-rosenblatt --alpha 0.1,0.05,0.025,0.01,0.005,0.001"),
];

pub(crate) fn run(arguments: &[String]) -> Result {
    let table = |(name, arguments): &(&str, &str)| {
        let text =
            permstat(&root(), ["table"].into_iter().chain(arguments.split(' ')).chain(["--format", "markdown"]))?;
        Ok((format!("fixtures/tables/{name}.md"), format!("{text}\nFrom `permstat table {arguments}`.\n")))
    };
    let mut files = TABLES.iter().map(table).collect::<Result<Vec<_>>>()?;
    files.push(("docs/errata.md".to_owned(), errata::page()?));
    generated::update("tables", arguments, files)
}
