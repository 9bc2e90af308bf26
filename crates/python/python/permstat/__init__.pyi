# Generated from the declarations in crates/catalogue/src by `cargo xtask reference`.

from typing import Literal

from ._distribution import Distribution as Distribution
from ._errors import BeyondReach as BeyondReach
from ._errors import DataError as DataError
from ._errors import PermstatWarning as PermstatWarning
from ._examples import example as example
from ._functions import run as run
from ._own_statistic import permutation_test as permutation_test
from ._plot import Plot as Plot
from ._result import Result as Result
from ._typing import Data, Role, Setting

__all__ = [
    "Distribution", "BeyondReach", "DataError", "PermstatWarning", "example", "run",
    "permutation_test", "Plot", "Result", "mann_whitney", "wilcoxon_rank_sum", "rank_sum",
    "wilcoxon_signed_rank", "signed_rank", "two_sample", "fisher_pitman", "one_sample", "sign_flip",
    "fligner_wolfe", "van_elteren", "stratified_wilcoxon", "misalignment", "kruskal_wallis",
    "rust_fligner", "anova", "steel_dwass", "dscf", "hayter_stone", "nemenyi", "dunn", "spjotvoll",
    "anova_posthoc", "p_adjust", "multipletests", "jonckheere", "jonckheere_terpstra",
    "spearman_trend", "hettmansperger_norton", "mack_wolfe", "umbrella", "alvo_umbrella",
    "friedman", "page", "unreplicated_factorial", "orrd_rank_sum", "partially_sequential",
    "delta_lognormal", "remedian", "kendall_tau", "kendall", "spearman", "pearson", "hoeffding",
    "mann_kendall", "partial_tau", "goodman_kruskal_gamma", "somers_d", "kim_d", "wilson_e",
    "rank_biserial", "cliff_delta", "whitfield", "point_biserial", "biserial", "jaspen",
    "eta_squared", "fisher_exact", "chi_square", "g_test", "cramer_v", "goodman_kruskal_lambda",
    "goodman_kruskal_tau", "leik_gove", "goodness_of_fit", "ridit", "freeman_theta",
    "agresti_delta", "piccarreta_tau", "ordinal_dominance", "cochran_armitage", "phi",
    "tetrachoric", "yule", "odds_ratio", "percentage_difference", "kraemer_kappa",
    "mantel_haenszel", "table_interactions", "kendall_w", "footrule", "kendall_u", "rank_total",
    "icc", "robinson_a", "cohen_kappa", "kappa", "scott_pi", "mcnemar", "cochran_q",
    "matrix_occupancy", "permanova", "adonis", "adonis2", "anosim", "energy", "eqdist", "mrpp",
    "mrbp", "mrpp_select", "dcor", "distance_correlation", "dcor_screen", "dc_sis", "mantel",
    "knn_dependence", "matrix_structure", "mcc", "moment_corrected_correlation", "rank_screen",
    "fast_perm", "moran", "lisa", "geary", "getis_ord", "hot_spots", "npc", "maxt",
    "westfall_young", "obrien", "stochastic_order", "npc_umbrella", "synchronized_anova",
    "rank_manova", "bivariate_location", "mardia", "data_depth", "tukey_depth", "depth_scale",
    "ols", "lad", "median_regression", "rank_regression", "rfit", "rank_anova", "raov",
    "abelson_tukey", "signed_rank_lasso", "rank_gee", "robust_regression", "hettmansperger_randles",
    "spatial_median", "rank_var", "bifurcating_ar", "l1_pspline", "trend_filter", "critical",
    "tail", "table", "distribution", "power",
]

__version__: str

def mann_whitney(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    mu: float | str | None = None,
    continuity: bool = False,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    confidence: float | str | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "saddlepoint", "asymptotic", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Rank test of two independent samples.

    Tests whether the first group tends to lie above or below the second. W counts the pairs in which
    the first group's value is the higher, a tie counting one half. The estimate is the median of the
    differences, first minus second, with its distribution-free interval.
    """

wilcoxon_rank_sum = mann_whitney

rank_sum = mann_whitney

def wilcoxon_signed_rank(
    *arrays: Data,
    x: Role | None = None,
    y: Role | None = None,
    group: Role | None = None,
    block: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    mu: float | str | None = None,
    zeros: Literal["drop", "pratt"] | None = None,
    continuity: bool = False,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    confidence: float | str | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "saddlepoint", "asymptotic", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Rank test of one sample or of paired differences.

    Tests whether y, or the differences x minus y, are symmetric about mu. V is the sum of the ranks of
    the positive terms. The estimate is the pseudomedian, with its distribution-free interval.
    """

signed_rank = wilcoxon_signed_rank

def two_sample(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    block: Role | None = None,
    table: bool = False,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    scores: Setting | None = None,
    variant: Literal["difference", "welch"] | None = None,
    mu: float | str | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    confidence: float | str | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "saddlepoint", "asymptotic", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Permutation test of a difference in means.

    Compares the mean of the first group with that of the second by permuting the labels, within any
    blocks. A table has the groups as its two rows and ordered categories as its columns. There is no
    interval with blocks or scores. variant="welch" permutes Welch's t, for spreads that may differ; it
    has Welch's interval, and no blocks.
    """

fisher_pitman = two_sample

def one_sample(
    *arrays: Data,
    x: Role | None = None,
    y: Role | None = None,
    group: Role | None = None,
    block: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    mu: float | str | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    confidence: float | str | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "saddlepoint", "asymptotic", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Permutation test of a mean or of paired differences.

    Tests whether y, or the differences x minus y, are symmetric about mu, by comparing their mean with
    that of every pattern of signs.
    """

sign_flip = one_sample

def fligner_wolfe(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    control: Setting | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "saddlepoint", "asymptotic", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Rank test of pooled treatments against a control.

    Tests whether the treatments, taken together, tend to lie above the control. FW is the sum of the
    joint midranks outside the control.
    """

def van_elteren(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    block: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    variant: Literal["van-elteren", "wilcoxon", "aligned"] | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Rank test of two groups within blocks.

    Tests whether the first group tends to lie above or below the second, permuting the labels within
    blocks. The estimate is a median of the differences, first minus second.
    """

stratified_wilcoxon = van_elteren

def misalignment(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    block: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    block_order: Setting | None = None,
    variant: Literal["percentile", "bca"] | None = None,
    confidence: float | str | None = None,
    method: Literal["auto", "bootstrap", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Shift that is left between two blocks after alignment.

    Aligns two blocks, and estimates how far the first still lies above the second within the groups,
    with a bootstrap interval. A negative value suggests block_order= first,second for alvo-umbrella.
    """

def kruskal_wallis(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["greater"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Rank test of any difference among groups.

    Tests whether the groups come from one distribution, by the spread of their mean ranks. H is
    corrected for ties, and the exact p-value is conditional on them.
    """

def rust_fligner(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["greater"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Rank test of medians for groups of unequal spread.

    The Kruskal-Wallis test with the covariance of the rank sums estimated from the data, so that
    unequal spreads do not pass for a shift. The groups must overlap.
    """

def anova(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    block: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    variant: Literal["f", "welch", "edf"] | None = None,
    alternative: Literal["greater"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Permutation test of the means of several groups.

    Tests whether the groups come from one distribution, by the permutation law of F. With block= it is
    the least-squares F of the groups after the blocks, and the labels are permuted within them.
    variant="welch" compares means where the spreads may differ, without blocks.
    """

def steel_dwass(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    control: Setting | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    confidence: float | str | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Rank tests of each pair of groups, with simultaneous intervals.

    Ranks each pair by itself, and refers its W* to the law of the largest in the family. With control=
    this is Steel's test. A row B vs A has the Hodges-Lehmann shift of B over A.
    """

dscf = steel_dwass

def hayter_stone(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    control: Setting | None = None,
    alternative: Literal["greater", "less"] | None = None,
    confidence: float | str | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """One-sided rank tests of each pair of ordered groups.

    The Steel-Dwass comparisons for an increase along the order: each later group is tested for being
    higher than each earlier one.
    """

def nemenyi(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    control: Setting | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Comparisons of the groups' mean joint ranks.

    Refers each difference of mean ranks, times the least common multiple of the sizes, to the law of
    the largest. All pairs are two-sided; with control= any alternative is allowed.
    """

def dunn(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    control: Setting | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "asymptotic", "none"] | None = None,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Normal tests of each pair's mean joint ranks.

    Gives a z test, corrected for ties, for every pair of groups or for each with a control.
    """

def spjotvoll(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    variant: Literal["spjotvoll", "lehmann", "variance"] | None = None,
    contrast: Setting | None = None,
    method: Literal["auto", "none"] | None = None,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Robust estimates of shifts and contrasts that add up.

    Fits an effect for each group to the median differences of all pairs, which by themselves are not
    transitive.
    """

def anova_posthoc(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    control: Setting | None = None,
    variant: Literal["separate", "pooled"] | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by", "shaffer", "closed"] | None = None,
    method: Literal["auto", "exact", "resample", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Permutation tests of the means of each pair of groups.

    Tests the difference of means in every pair of groups, or of each with a control. A row B vs A is B
    minus A.
    """

def p_adjust(
    *arrays: Data,
    y: Role | None = None,
    id: Role | None = None,
    block: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by", "serial", "parallel"] | None = None,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Adjust a column of p-values for multiple testing.

    Bonferroni, Sidak, Holm, Hochberg and Hommel control the familywise error rate; Benjamini-Hochberg
    (bh) and Benjamini-Yekutieli (by) the false discovery rate. Gatekeeping tests families in turn:
    serial opens a family when all hypotheses before it are rejected, parallel when at least one in each
    earlier family is. A missing p-value keeps its row and is not counted.
    """

multipletests = p_adjust

def jonckheere(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Rank test of a trend across ordered groups.

    Tests whether the response rises along the order of the groups. J counts the pairs in which the
    value from the earlier group is the lower, a tie counting one half.
    """

jonckheere_terpstra = jonckheere

def spearman_trend(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    confidence: float | str | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "saddlepoint", "splitting", "bootstrap", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Rank correlation of a response with the order of its groups.

    Correlates the midranks of the response with those of the groups' positions. The bootstrap draws
    from the pooled values for the p-value, and within the groups for a two-sided percentile interval.
    """

def hettmansperger_norton(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    pattern: Setting | None = None,
    peak: Setting | None = None,
    variant: Literal["joint", "pairwise"] | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Rank test of a given pattern of locations, or of an umbrella.

    Weighs the groups' mean ranks by a pattern: an even rise by default, the numbers of pattern=, or an
    umbrella with peak=. The statistic is standardized by its variance given the ties. For an unknown
    peak it is the largest over all peaks, and the alternative less is a valley.
    """

def mack_wolfe(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    peak: Setting | None = None,
    variant: Literal["mack-wolfe", "chen-wolfe"] | None = None,
    alternative: Literal["greater", "less"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Rank test of an umbrella: a rise to a peak, then a fall.

    Adds the Mann-Whitney counts of the rising groups to the reversed counts of the falling ones. An
    unknown peak is estimated afresh in every arrangement, and has no asymptotic method. For a valley,
    all values reported are those of the negated response.
    """

umbrella = mack_wolfe

def alvo_umbrella(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    block: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    block_order: Setting | None = None,
    peak: Setting | None = None,
    variant: Literal["spearman", "kendall"] | None = None,
    alternative: Literal["greater", "less"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Umbrella test by distances between rankings, with aligned blocks.

    Measures how near the ranks are to the orderings of the groups that rise to the peak and then fall,
    and so also compares groups on opposite sides of it. Blocks are aligned on their Hodges-Lehmann
    estimates. The exact and resample methods permute within blocks; the asymptotic method ignores them
    and is somewhat conservative.
    """

def friedman(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    block: Role | None = None,
    raters: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["greater"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Rank test of treatments in complete blocks.

    Tests whether the treatments differ, from their ranks within each block. Q is corrected for ties.
    Each block needs exactly one value for each treatment.
    """

def page(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    block: Role | None = None,
    raters: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Rank test of a trend across treatments in complete blocks.

    Tests whether the response rises along the order of the treatments. L weights their totals of the
    ranks within blocks by 1, 2, and so on.
    """

def unreplicated_factorial(
    *arrays: Data,
    y: Role | None = None,
    factors: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    variant: Literal["tp", "step-up", "loughin-noble"] | None = None,
    cutoff: float | str | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Test every effect of a two-level factorial design.

    An estimate is half the difference of the means at the second and the first level. The stepwise
    variants need a calibrated cutoff. For an experimentwise rate of 0.05 that of step-up is 0.0031,
    0.0019 and 0.0012 with three, four and five factors, and that of loughin-noble 0.042 with four.
    """

def orrd_rank_sum(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    block: Role | None = None,
    rank: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    variant: Literal["calibrated", "perfect"] | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    confidence: float | str | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Rank-sum test of an order-restricted randomised design.

    Units are ranked by judgment within sets, and half the sets get the opposite allocation to the
    others. The control is the first group; greater and the estimate mean treatment minus control. The
    permutation methods hold whatever the errors of ranking.
    """

def partially_sequential(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    successes: float | str | None = None,
    set_size: float | str | None = None,
    order_statistic: float | str | None = None,
    alpha: float | str | None = None,
    alternative: Literal["greater", "less"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "asymptotic", "none"] | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Median test with a sequential second sample.

    The first group is a fixed control sample, and the treated rows are in the order observed. The
    statistic is how many it takes for successes= of them to pass the controls' median. If the data end
    sooner there is only a decision; with controls alone, the cutoff plans the study.
    """

def delta_lognormal(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    variant: Literal["pennington", "aitchison", "welch", "pooled"] | None = None,
    robust: bool = False,
    confidence: float | str | None = None,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Interval for the mean of data with many zeros.

    Estimates the mean of values that are 0 or else lognormal, or the first of two groups' means less
    the second's. The intervals miss their level where that model fails or the groups' variances differ
    much.
    """

def remedian(
    *arrays: Data,
    y: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    base: float | str | None = None,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """The median of medians of runs.

    Replaces each run of values by its median, in file order, and repeats that on the medians. `permstat
    tail median-stable` gives its limit law.
    """

def kendall_tau(
    *arrays: Data,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    table: bool = False,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    variant: Literal["a", "b", "c"] | None = None,
    interval: Literal["samara-randles", "samara-randles-exact", "percentile", "bca"] | None = None,
    studentize: bool = False,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    confidence: float | str | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "bound", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Kendall's rank correlation, with its interval.

    Tests independence by S, the concordant less the discordant pairs. The variants share one p-value.
    The method bound counts every tied pair against the alternative. With ties the Samara-Randles
    interval exists only for variant a.
    """

kendall = kendall_tau

def spearman(
    *arrays: Data,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    table: bool = False,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Spearman's rank correlation.

    Tests independence by the correlation of the midranks. Without x= it tests for a trend along the
    rows.
    """

def pearson(
    *arrays: Data,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    null: float | str | None = None,
    approximation: Literal["t", "fisher", "gayen"] | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    confidence: float | str | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Product-moment correlation.

    Tests independence by r, permuting y against x. The asymptotic method and the intervals assume
    normal data, and the intervals are two-sided whatever the alternative.
    """

def hoeffding(
    *arrays: Data,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    table: bool = False,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    variant: Literal["d", "bkr"] | None = None,
    alternative: Literal["two-sided", "greater"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "spectral", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Rank test of any dependence, monotone or not.

    Measures how far the joint distribution is from the product of its margins. The asymptotic method
    assumes that there are no ties.
    """

def mann_kendall(
    *arrays: Data,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    table: bool = False,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "bound", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Test of a monotone trend in a series.

    Tests for a trend by Kendall's S of the values and their times, which is positive for a rising
    series. It assumes that there is no serial correlation.
    """

def partial_tau(
    *arrays: Data,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    covariates: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    confidence: float | str | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "asymptotic", "none"] | None = None,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Gripenberg's partial rank correlation.

    Measures the concordance of x and y between observations that are neighbours in the order of a
    covariate.
    """

def goodman_kruskal_gamma(
    *arrays: Data,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    table: bool = False,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Concordance among the untied pairs.

    Divides S by the pairs that are tied on neither variable. The arrangements are ordered by gamma
    itself, so the exact p-value can differ from that of Kendall's tau.
    """

def somers_d(
    *arrays: Data,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    table: bool = False,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    dependent: Literal["y", "x"] | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Asymmetric concordance, given the independent variable.

    Divides S by the pairs that differ on the independent variable. The p-value is that of Kendall's
    tau.
    """

def kim_d(
    *arrays: Data,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    table: bool = False,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    dependent: Literal["y", "x"] | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Asymmetric concordance, given the dependent variable.

    Divides S by the pairs that differ on the dependent variable. It is Somers' d with the roles
    exchanged.
    """

def wilson_e(
    *arrays: Data,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    table: bool = False,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Concordance among the pairs that are not identical.

    Divides S by the pairs that are not tied on both variables. The arrangements are ordered by e
    itself.
    """

def rank_biserial(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    table: bool = False,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Rank correlation with two groups, or Cliff's delta.

    Divides S by the pairs with one member from each group. It is positive when the second group has the
    larger values, and its p-value is that of the Mann-Whitney test.
    """

cliff_delta = rank_biserial

def whitfield(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    table: bool = False,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Kendall's tau-a of a ranking and a dichotomy.

    Divides S by all the pairs. It is positive when the second group has the larger values, and its
    p-value is that of the Mann-Whitney test.
    """

def point_biserial(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Correlation of a measurement with two groups.

    Scores the groups 0 and 1, so r is positive when the second has the larger mean. The asymptotic
    method is the pooled t test.
    """

def biserial(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Correlation with a normal variable that was cut in two.

    Estimates the correlation with the variable behind the groups, the lower first. It can exceed 1. The
    asymptotic method is very liberal, and auto never takes it.
    """

def jaspen(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    approximation: Literal["t", "fisher", "gayen"] | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Correlation with a normal variable that was cut into ordered groups.

    Correlates the response with the normal scores of the groups, from low to high, and corrects for the
    grouping. With two groups it is the biserial correlation.
    """

def eta_squared(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    variant: Literal["eta", "epsilon", "omega"] | None = None,
    alternative: Literal["greater"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Share of the variation that lies between groups.

    Gives the correlation ratio, or Kelley's or Hays's less biased form, with the p-value of the one-way
    analysis of variance. Groups that are labelled by numbers also get a test of linearity.
    """

def fisher_exact(
    *arrays: Data,
    table: bool = False,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    factors: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    confidence: float | str | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Exact test of independence in a table of any size.

    Adds up the tables with the observed margins that are no more probable than the observed one. A 2 x
    2 table also has one-sided tests, and gets the conditional odds ratio with its exact interval.
    """

def chi_square(
    *arrays: Data,
    table: bool = False,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    factors: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    variant: Literal["pearson", "zelterman"] | None = None,
    correction: Literal["none", "yates"] | None = None,
    components: bool = False,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    alternative: Literal["greater"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Chi-square test of independence.

    Tests whether two or more factors are mutually independent, given their margins.
    """

def g_test(
    *arrays: Data,
    table: bool = False,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    factors: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["greater"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Likelihood-ratio test of independence.

    Tests whether two or more factors are mutually independent, by G = 2 sum O ln(O/E).
    """

def cramer_v(
    *arrays: Data,
    table: bool = False,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    factors: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    variant: Literal["cramer", "phi", "tschuprow", "contingency", "max-corrected"] | None = None,
    maximum: Literal["exact", "greedy"] | None = None,
    alternative: Literal["greater"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Cramér's V and other rescalings of chi-square.

    Measures association from 0 to 1, with the p-value of chi-square. The variant max- corrected divides
    by the largest chi-square that the margins allow, and takes more than two factors.
    """

def goodman_kruskal_lambda(
    *arrays: Data,
    table: bool = False,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    variant: Literal["yx", "xy"] | None = None,
    alternative: Literal["greater"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Reduction in the errors of guessing the mode.

    Measures how much one variable helps to guess the most common category of the other.
    """

def goodman_kruskal_tau(
    *arrays: Data,
    table: bool = False,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    variant: Literal["yx", "xy"] | None = None,
    alternative: Literal["greater"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Reduction in the errors of guessing proportionally.

    Measures the share of the variation of one variable that the other explains, and tests homogeneity.
    """

def leik_gove(
    *arrays: Data,
    table: bool = False,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    maximum: Literal["exact", "greedy"] | None = None,
    alternative: Literal["greater"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Nominal association from tied pairs.

    Scales the pairs of observations that share a cell from 0 at independence to 1 at their maximum.
    """

def goodness_of_fit(
    *arrays: Data,
    y: Role | None = None,
    count: Role | None = None,
    table: bool = False,
    order: Setting | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    expected: Setting | None = None,
    variant: Literal["pearson", "g", "fisher", "freeman-tukey", "cressie-read", "zelterman"] | None = None,
    lambda_: float | str | None = None,
    correction: Literal["none", "williams", "smith"] | None = None,
    alternative: Literal["greater"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "saddlepoint", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Test of counts against given probabilities.

    Tests whether categories have the expected probabilities. A line with a count of 0, or a label in
    order=, is a category even if it was never observed.
    """

def ridit(
    *arrays: Data,
    table: bool = False,
    y: Role | None = None,
    count: Role | None = None,
    group: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    reference_set: Literal["permutation", "uniform"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    alternative: Literal["greater"] | None = None,
    method: Literal["auto", "exact", "resample", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Ridit analysis of groups on ordered grades.

    Compares all groups, and each pair, by the chance that a member of one has the higher grade.
    """

def freeman_theta(
    *arrays: Data,
    table: bool = False,
    y: Role | None = None,
    count: Role | None = None,
    x: Role | None = None,
    order: Setting | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["greater"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Association of a nominal and an ordinal variable.

    Measures how well the order of the response tells the groups apart, from 0 to 1.
    """

agresti_delta = freeman_theta

def piccarreta_tau(
    *arrays: Data,
    table: bool = False,
    y: Role | None = None,
    count: Role | None = None,
    x: Role | None = None,
    order: Setting | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    scores: Setting | None = None,
    alternative: Literal["greater"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Share of ordinal spread that groups explain.

    Compares the distances between scores within the groups with those in all the data.
    """

def ordinal_dominance(
    *arrays: Data,
    table: bool = False,
    y: Role | None = None,
    count: Role | None = None,
    group: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    variant: Literal["max-score", "lrt", "smirnov", "upper-sets"] | None = None,
    alternative: Literal["greater", "less"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Stochastic order of two groups on ordered categories.

    Tests whether the second group is stochastically larger, without choosing scores. Each row is the
    one-sided Fisher test of the table cut after a category.
    """

def cochran_armitage(
    *arrays: Data,
    table: bool = False,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    scores: Setting | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "saddlepoint", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Trend in proportions.

    Tests whether the share of events, which are the second column or the later value of y=, changes
    with the score of the rows.
    """

def phi(
    *arrays: Data,
    table: bool = False,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Correlation of two binary variables.

    Gives the signed fourfold correlation and its rescalings. The test is on the first cell, with both
    margins fixed.
    """

def tetrachoric(
    *arrays: Data,
    table: bool = False,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Correlation of a bivariate normal law cut in four.

    Estimates the correlation of two normal variables that were each cut in two. The exact p-value is
    that of phi.
    """

def yule(
    *arrays: Data,
    table: bool = False,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    variant: Literal["q", "y"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Yule's Q and Y.

    Maps the odds ratio to the range from -1 to 1. The p-value is that of phi.
    """

def odds_ratio(
    *arrays: Data,
    table: bool = False,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    confidence: float | str | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Sample odds ratio with Woolf's interval.

    Gives ad/(bc) with a two-sided normal interval; fisher-exact has the exact interval. The p-value is
    that of phi.
    """

def percentage_difference(
    *arrays: Data,
    table: bool = False,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Difference of two proportions.

    Gives the share of the first column in the first row less that in the second. The p-value is that of
    phi.
    """

def kraemer_kappa(
    *arrays: Data,
    table: bool = False,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    weight: float | str | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Kappa weighted between sensitivity and specificity.

    Rates a diagnostic test. Rows are the true state and columns the result, positive first; of 0 and 1,
    or FALSE and TRUE, the second is positive. The p-value is that of phi.
    """

def mantel_haenszel(
    *arrays: Data,
    x: Role | None = None,
    y: Role | None = None,
    block: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    confidence: float | str | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "saddlepoint", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Common association in several 2 x 2 tables.

    Tests two binary variables for association within strata, and estimates their common odds ratio.
    """

def table_interactions(
    *arrays: Data,
    factors: Role | None = None,
    table: bool = False,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "none"] | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Exact tests of all interactions of binary factors.

    Tests each set of two or more factors for interaction, in the table summed over the others.
    """

def kendall_w(
    *arrays: Data,
    raters: Role | None = None,
    order: Setting | None = None,
    count: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["greater"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Concordance of several rankings.

    Ranks each column, and measures from 0 to 1 how far the objects' rank totals spread. W is corrected
    for ties, and its test is Friedman's with the judges as blocks.
    """

def footrule(
    *arrays: Data,
    raters: Role | None = None,
    order: Setting | None = None,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    table: bool = False,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Agreement of rankings by their absolute differences.

    Ranks each column, and gives 1 less the sum of the absolute differences over its null mean. With
    three or more judges prefer the method of moments to the normal law.
    """

def kendall_u(
    *arrays: Data,
    raters: Role | None = None,
    order: Setting | None = None,
    table: bool = False,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    reference_set: Literal["permutation", "uniform"] | None = None,
    alternative: Literal["greater"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Agreement on paired comparisons.

    Gives the mean of tau-a over the pairs of judges. The uniform reference set does not suit rankings,
    whose comparisons are dependent.
    """

def rank_total(
    *arrays: Data,
    raters: Role | None = None,
    order: Setting | None = None,
    id: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    continuity: bool = False,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "asymptotic", "none"] | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Test of each object's rank total.

    Ranks each column, and tests for each row whether its total is extreme; greater means a large total.
    An object that was picked for its total needs adjust=.
    """

def icc(
    *arrays: Data,
    raters: Role | None = None,
    count: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    variant: Literal["1", "1k", "2", "2k", "3", "3k", "double-entry"] | None = None,
    permute: Literal["across-subjects", "within-subjects"] | None = None,
    alternative: Literal["greater"] | None = None,
    confidence: float | str | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Intraclass correlations, with their intervals.

    Estimates the reliability of the raters' scores, in the forms of Shrout and Fleiss. The interval is
    two-sided, and like the asymptotic F test it assumes normal data.
    """

def robinson_a(
    *arrays: Data,
    raters: Role | None = None,
    count: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["greater"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Agreement of numeric scores.

    Gives the share of all variation that lies between the objects. Unlike a correlation, it falls when
    the judges differ in level or scale.
    """

def cohen_kappa(
    *arrays: Data,
    table: bool = False,
    raters: Role | None = None,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    weights: Literal["none", "linear", "quadratic"] | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Agreement of two or more raters beyond chance, plain or weighted.

    Permutes each rater's ratings over the objects. Without weights an object counts as agreed only if
    all raters agree, which for three or more is not Fleiss's kappa. Linear weights add a row for each
    cut of the scale.
    """

kappa = cohen_kappa

def scott_pi(
    *arrays: Data,
    table: bool = False,
    raters: Role | None = None,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["greater"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Agreement of two raters against their pooled margins.

    Takes chance agreement from the categories' shares in both raters together. The p-value is that of
    kappa.
    """

def mcnemar(
    *arrays: Data,
    table: bool = False,
    x: Role | None = None,
    y: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    group: Role | None = None,
    block: Role | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    correction: Literal["none", "yates"] | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "asymptotic", "none"] | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Test of change in a paired binary response.

    Compares b, the pairs that change from the first category to the second, with c, those that change
    the other way. The alternative greater means that b is the larger.
    """

def cochran_q(
    *arrays: Data,
    raters: Role | None = None,
    count: Role | None = None,
    y: Role | None = None,
    group: Role | None = None,
    block: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["greater"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Test of several matched binary responses.

    Tests whether the treatments have the same chance of success, permuting within each subject.
    """

def matrix_occupancy(
    *arrays: Data,
    raters: Role | None = None,
    count: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    alternative: Literal["greater"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "none"] | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Test of the treatments on which every subject succeeds.

    Counts the columns that are all 1, permuting within each row. It suits few subjects and many
    treatments, and is also the test for the overlap of several subsets of one universe.
    """

def permanova(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    block: Role | None = None,
    count: Role | None = None,
    distances: bool = False,
    data: Data | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    metric: Literal["euclidean", "manhattan", "bray-curtis", "jaccard", "hamming"] | None = None,
    pairwise: bool = False,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Analysis of variance on distances.

    Splits the squared distances into sums of squares between and within groups, and tests their F
    ratio. block= restricts the permutations and removes no term.
    """

adonis = permanova

adonis2 = permanova

def anosim(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    block: Role | None = None,
    count: Role | None = None,
    distances: bool = False,
    data: Data | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    metric: Literal["euclidean", "manhattan", "bray-curtis", "jaccard", "hamming"] | None = None,
    pairwise: bool = False,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Analysis of similarities, on ranked distances.

    R compares the mean rank of the distances between groups with that within groups. It is 1 when every
    distance within a group is smaller than any between groups.
    """

def energy(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    block: Role | None = None,
    count: Role | None = None,
    distances: bool = False,
    data: Data | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    metric: Literal["euclidean", "manhattan", "bray-curtis", "jaccard", "hamming"] | None = None,
    variant: Literal["pairwise", "disco"] | None = None,
    exponent: float | str | None = None,
    kernel: Literal["gaussian", "laplacian"] | None = None,
    bandwidth: float | str | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Energy test of equal distributions.

    Responds to any difference between the groups' distributions, in any number of variables. A row has
    the energy distance of two groups. With kernel="gaussian" it is the maximum mean discrepancy (MMD)
    test.
    """

eqdist = energy

def mrpp(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    block: Role | None = None,
    count: Role | None = None,
    distances: bool = False,
    data: Data | None = None,
    covariates: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    metric: Literal["euclidean", "manhattan", "bray-curtis", "jaccard", "hamming"] | None = None,
    exponent: float | str | None = None,
    group_weights: Literal["size", "df", "pairs", "equal"] | None = None,
    commensurate: Literal["none", "euclidean", "hotelling"] | None = None,
    pairwise: bool = False,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Multi-response permutation procedure.

    Delta is a weighted mean of the distances within groups, and a small one speaks against the null
    hypothesis. R = 1 - delta/mean is the chance-corrected agreement. A response of text becomes a
    column of 0 and 1 for each label.
    """

def mrbp(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    block: Role | None = None,
    count: Role | None = None,
    distances: bool = False,
    data: Data | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    metric: Literal["euclidean", "manhattan", "bray-curtis", "jaccard", "hamming"] | None = None,
    exponent: float | str | None = None,
    commensurate: Literal["none", "euclidean", "hotelling"] | None = None,
    align: bool = False,
    group_weights: Literal["size", "df", "pairs", "equal"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Multi-response permutation procedure for complete blocks.

    Delta is the mean distance between the rows of one treatment in two blocks. Each block needs one row
    of each treatment. Use align=True where blocks differ in level. With raters as blocks and the rated
    objects as treatments, R measures their agreement.
    """

def mrpp_select(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    variant: Literal["backward", "importance", "test"] | None = None,
    keep: float | str | None = None,
    alpha: float | str | None = None,
    bandwidth: float | str | None = None,
    group_weights: Literal["size", "df", "pairs", "equal"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """The variables in which groups differ, by MRPP.

    A row's statistic tau is negative where the variable helps to part the groups. backward deletes the
    variable with the largest tau until all are negative, or the deleted ones become significant; it has
    no p-value. test standardizes the variables and repeats the selection for every arrangement, and is
    somewhat liberal without keep=.
    """

def dcor(
    *arrays: Data,
    x: Role | None = None,
    y: Role | None = None,
    covariates: Role | None = None,
    block: Role | None = None,
    count: Role | None = None,
    distances: bool = False,
    y_distances: Data | None = None,
    data: Data | None = None,
    id: Role | None = None,
    group: Role | None = None,
    table: bool = False,
    order: Setting | None = None,
    columns: Role | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    metric: Literal["euclidean", "manhattan", "bray-curtis", "jaccard", "hamming"] | None = None,
    y_metric: Literal["euclidean", "manhattan", "bray-curtis", "jaccard", "hamming"] | None = None,
    variant: Literal["biased", "unbiased"] | None = None,
    exponent: float | str | None = None,
    kernel: Literal["gaussian", "laplacian"] | None = None,
    bandwidth: float | str | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "t", "spectral", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Distance correlation: any dependence, in any dimension.

    Tests the independence of x= and y=, of y= and group=, or of the factors of a table=True. With
    kernel="gaussian" it is HSIC, and unbiased on a table the USP test. covariates= gives the partial
    correlation, which is always unbiased and no test of conditional independence. The asymptotic
    chi-square test needs no matrix and suits large samples, but not sparse data; t is for high
    dimensions, and spectral is the limit law.
    """

distance_correlation = dcor

def dcor_screen(
    *arrays: Data,
    x: Role | None = None,
    y: Role | None = None,
    group: Role | None = None,
    block: Role | None = None,
    count: Role | None = None,
    data: Data | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    where: Setting | None = None,
    metric: Literal["euclidean", "manhattan", "bray-curtis", "jaccard", "hamming"] | None = None,
    y_metric: Literal["euclidean", "manhattan", "bray-curtis", "jaccard", "hamming"] | None = None,
    score: Literal["dcor", "dcov", "sirs", "pearson", "chi-square"] | None = None,
    variant: Literal["biased", "unbiased"] | None = None,
    keep: Setting | None = None,
    threshold: float | str | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "asymptotic", "none"] | None = None,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Rank many features by their dependence on a response.

    Scores each feature alone against y= or group=, and keeps the best. The features are the columns of
    x= or, with data=, the rows of the first argument, whose header then has the samples. The scores
    dcor and dcov come with the p-value of the chi-square test.
    """

dc_sis = dcor_screen

def mantel(
    *arrays: Data,
    x: Role | None = None,
    y: Role | None = None,
    covariates: Role | None = None,
    block: Role | None = None,
    count: Role | None = None,
    distances: bool = False,
    y_distances: Data | None = None,
    data: Data | None = None,
    id: Role | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    metric: Literal["euclidean", "manhattan", "bray-curtis", "jaccard", "hamming"] | None = None,
    y_metric: Literal["euclidean", "manhattan", "bray-curtis", "jaccard", "hamming"] | None = None,
    variant: Literal["pearson", "spearman", "kendall"] | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Correlation of two distance matrices.

    Correlates the distances of x= with those of y=, and permutes the observations of x=. With
    covariates= it is the partial Mantel test. The moments method is not offered with covariates, blocks
    or Kendall's tau.
    """

def knn_dependence(
    *arrays: Data,
    x: Role | None = None,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    k: float | str | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Any change of a mean with a covariate, within groups.

    Compares the variation between and within cells of k nearest neighbours in x=. The groups may differ
    in level and spread. The default is the normal tail, which is conservative; prefer exact or resample
    for small groups.
    """

def matrix_structure(
    *arrays: Data,
    data: Data | None = None,
    group: Role | None = None,
    distances: bool = False,
    order: Setting | None = None,
    where: Setting | None = None,
    variant: Literal["gamma", "t", "steiger"] | None = None,
    correlation: Literal["spearman", "pearson"] | None = None,
    signed: bool = False,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Block structure of a correlation matrix.

    Tests whether the items of one block, such as a scale of a questionnaire, are more strongly
    correlated than others. The first argument has a row per respondent and a column per item. Each
    block has a row, adjusted by the largest statistic over the blocks. With steiger, a small p-value
    speaks against the pattern.
    """

def mcc(
    *arrays: Data,
    x: Role | None = None,
    y: Role | None = None,
    data: Data | None = None,
    block: Role | None = None,
    covariates: Role | None = None,
    count: Role | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    variant: Literal["plain", "one", "all"] | None = None,
    continuity_offset: float | str | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    confidence: float | str | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Permutation p-values of r from its moments, for one predictor or millions.

    Tests the correlation of y with one x=, with each of several, or with each row of the first
    argument: a matrix of features by samples, which is streamed, while the other columns are those of
    data=. A feature with missing values is tested on its complete samples. The estimate is the slope of
    y on x. auto fits a curve to the four exact permutation moments, and below 0.001 refines it by the
    saddlepoint or by the variant one. Without continuity_offset= these approximate the mid-p value of
    discrete data.
    """

moment_corrected_correlation = mcc

def rank_screen(
    *arrays: Data,
    data: Data | None = None,
    group: Role | None = None,
    features: Data | None = None,
    samples: Data | None = None,
    order: Setting | None = None,
    where: Setting | None = None,
    control: Setting | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "asymptotic", "none"] | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Mann-Whitney tests of every feature of a matrix, for each group.

    Tests each row of the first argument, a matrix of features by samples, between the groups in data=:
    the first against the second, each of more against the rest, or each against control=. The first
    argument is a table, which is streamed, or Matrix Market. The statistic is W for the group named
    first, and the estimate the area under the ROC curve. auto is within 10% of the exact p-value,
    however small that is; asymptotic can be wrong by many powers of ten for a sparse feature.
    """

def fast_perm(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    variant: Literal["difference", "ratio", "studentized"] | None = None,
    shape: float | str | None = None,
    alternative: Literal["two-sided"] | None = None,
    resamples: float | str | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "saddlepoint", "resample", "asymptotic", "delta", "gamma", "none"] | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Tiny p-values for a difference or ratio of two means.

    A two-sided permutation test of two means. auto is exact where that is cheap, else the saddlepoint,
    or resample for the studentized statistic, which has no other methods. resample extrapolates from
    the splits that swap few values (Segal 2017): it gives an order of magnitude and errs low, whatever
    the number of resamples. asymptotic is far too low for a ratio. delta (ratio only) and gamma are
    parametric baselines, not permutation tests.
    """

def moran(
    *arrays: Data,
    y: Role | None = None,
    neighbors: Data | None = None,
    id: Role | None = None,
    coordinates: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    geographic: bool = False,
    nearest: float | str | None = None,
    within: float | str | None = None,
    links: float | str | None = None,
    local: bool = False,
    transform: Literal["row", "binary", "none"] | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "bound", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Moran's I of spatial autocorrelation, global or local.

    Clustering is greater. An island stays among the values, but has no p-value of its own. Local
    p-values are exact where that is cheap, as it often is for counts. The bound method is not a bound,
    and is only for comparison.
    """

lisa = moran

def geary(
    *arrays: Data,
    y: Role | None = None,
    neighbors: Data | None = None,
    id: Role | None = None,
    coordinates: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    geographic: bool = False,
    nearest: float | str | None = None,
    within: float | str | None = None,
    links: float | str | None = None,
    local: bool = False,
    transform: Literal["row", "binary", "none"] | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "bound", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Geary's C of spatial autocorrelation, global or local.

    Built on squared differences between neighbours, so clustering makes it small and is the alternative
    less. Its null distribution is skewed, which the asymptotic method ignores.
    """

def getis_ord(
    *arrays: Data,
    y: Role | None = None,
    neighbors: Data | None = None,
    id: Role | None = None,
    coordinates: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    geographic: bool = False,
    nearest: float | str | None = None,
    within: float | str | None = None,
    links: float | str | None = None,
    local: bool = False,
    variant: Literal["g", "g-star"] | None = None,
    transform: Literal["row", "binary", "none"] | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "bound", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Getis and Ord's G: hot and cold spots.

    For values that are not negative. A hot spot is greater. The bound method needs local=True.
    """

hot_spots = getis_ord

def npc(
    *arrays: Data,
    y: Role | None = None,
    x: Role | None = None,
    group: Role | None = None,
    block: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    partial: Literal["t", "difference", "z", "max-score"] | None = None,
    combine: Literal["fisher", "liptak", "tippett", "sum", "max", "squares"] | None = None,
    mu: float | str | None = None,
    mid_p: bool = False,
    domains: Setting | None = None,
    consonant: bool = False,
    margin: Setting | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    confidence: float | str | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by", "maxt", "minp", "closed"] | None = None,
    method: Literal["auto", "exact", "resample", "bootstrap", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Combine a permutation test per response; maxT and minP.

    Tests each response and joins the tests over the same arrangements, which allows for any dependence
    among the responses. With group= the labels are permuted, and greater means that the first group is
    larger; without it whole rows change sign. For thousands of responses use combine="max"
    adjust="maxt", which needs little memory.
    """

maxt = npc

westfall_young = npc

def obrien(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    variant: Literal["ols", "gls", "welch"] | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """O'Brien's test of a common effect on several endpoints.

    Adds up the endpoints' t statistics, allowing for their correlations. It is powerful when one of two
    groups is somewhat better on all of them; greater means that the first group is higher.
    """

def stochastic_order(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    variant: Literal["splits", "dietz", "maximin", "maximin-lrt"] | None = None,
    partial: Literal["difference", "smirnov"] | None = None,
    combine: Literal["fisher", "liptak", "tippett", "sum", "max", "squares"] | None = None,
    alternative: Literal["greater", "less"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Test of a rise along ordered groups, in one or more responses.

    The default variant compares the groups above and below every cut of the order, and combines the
    cuts and then the responses; it has a row per response and no asymptotic method. For less, all
    values reported are those of the negated responses.
    """

def npc_umbrella(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    peak: Setting | None = None,
    alternative: Literal["greater", "less"] | None = None,
    method: Literal["auto", "exact", "resample"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Permutation test of an umbrella, on the values themselves.

    For each candidate peak, combines a test of a rise up to it with one of a fall after it. The overall
    p-value allows for choosing the best peak.
    """

def synchronized_anova(
    *arrays: Data,
    y: Role | None = None,
    factors: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    variant: Literal["joint", "constrained", "unconstrained"] | None = None,
    combine: Literal["fisher", "liptak", "tippett", "sum", "max", "squares"] | None = None,
    pairs: Setting | None = None,
    confidence: float | str | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Exact tests of each effect in a balanced two-way design.

    Exchanges units between the levels of one factor in step across the other, so that each main effect
    and the interaction is tested apart from the rest. Replicate k of a cell is its k-th row, so do not
    sort the file by the response. The asymptotic method is the classical F test.
    """

def rank_manova(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    factors: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    variant: Literal["wilks", "dempster", "lawley-hotelling", "pillai"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "moments", "asymptotic", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Multivariate analysis of variance on ranks.

    With two factors it tests the first's main effect, both simple effects and the interaction, by a
    normal limit for many levels of the first and at least four rows in each cell. One factor is also
    tested by permutation, and with variant="dempster" by an F law as the moments method.
    """

def bivariate_location(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    variant: Literal["mardia", "mathur"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Two-sample test of location in the plane, on angles.

    Ranks the points by their angle about the pooled mean, and tests whether the two groups lie in
    different directions. A point at the mean is left out.
    """

mardia = bivariate_location

def data_depth(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    depth: Literal["mahalanobis", "simplicial", "halfspace"] | None = None,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """How central each point is; DD-plot and scale curve.

    Gives each row its depth among all rows, and with group= in each group, which are the coordinates of
    a DD-plot. In the plane, hull_area is that of the points at least as deep, which traces the scale
    curve.
    """

tukey_depth = data_depth

def depth_scale(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    depth: Literal["mahalanobis", "simplicial", "halfspace"] | None = None,
    variant: Literal["gap", "min", "rank", "f-product"] | None = None,
    center: Literal["none", "deepest"] | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    two_sided: Literal["distance", "doubled", "likelihood"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Test of equal spread in several dimensions, by depth.

    Assumes that the groups have a common centre. With two groups, greater means that the second is more
    spread out. Only the variants rank and f-product have an asymptotic method.
    """

def ols(
    *arrays: Data,
    y: Role | None = None,
    x: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    covariates: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    diagnostics: bool = False,
    alternative: Literal["greater"] | None = None,
    confidence: float | str | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "saddlepoint", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Least squares, with a permutation test of the fit.

    Fits a linear model with an intercept, and tests R² by permuting the response. With covariates= it
    tests the x= terms given those, by permuting the residuals of the covariates' own fit (Freedman and
    Lane).
    """

def lad(
    *arrays: Data,
    y: Role | None = None,
    x: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    no_intercept: bool = False,
    permute: Literal["refit", "fitted"] | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "splitting", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Least absolute deviations, for one or more responses.

    Minimises the sum of the lengths of the residuals, and tests that minimum by permuting the rows of
    the responses. method="none" gives the fit alone, which is much quicker.
    """

median_regression = lad

def rank_regression(
    *arrays: Data,
    y: Role | None = None,
    x: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    covariates: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    scores: Literal["wilcoxon", "normal", "sign", "logrank"] | None = None,
    weights: Literal["none", "mallows", "hbr"] | None = None,
    diagnostics: bool = False,
    alternative: Literal["greater"] | None = None,
    confidence: float | str | None = None,
    method: Literal["auto", "exact", "resample", "asymptotic", "none"] | None = None,
    resamples: float | str | None = None,
    seed: float | str | None = None,
    fraction: bool = False,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Rank-based linear model, with the drop in dispersion test.

    Minimises Jaeckel's dispersion of the residuals, which resists outliers in the response; weights=
    also guards against outlying predictors. Exact and resampled p-values refit each order, without
    weights or covariates.
    """

rfit = rank_regression

def rank_anova(
    *arrays: Data,
    y: Role | None = None,
    factors: Role | None = None,
    count: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    scores: Literal["wilcoxon", "normal", "sign", "logrank"] | None = None,
    alternative: Literal["greater"] | None = None,
    method: Literal["auto", "asymptotic", "none"] | None = None,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Rank-based analysis of a factorial design.

    Fits all main effects and interactions by ranks, and tests each by the drop in dispersion when it
    alone is removed (type III). The design may be unbalanced, but no cell may be empty.
    """

raov = rank_anova

def abelson_tukey(
    *arrays: Data,
    y: Role | None = None,
    group: Role | None = None,
    count: Role | None = None,
    covariates: Role | None = None,
    block: Role | None = None,
    order: Setting | None = None,
    columns: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    by: Role | None = None,
    variant: Literal["at", "rsm-ls", "rat", "rat-hn", "rsm"] | None = None,
    scores: Literal["wilcoxon", "normal", "sign", "logrank"] | None = None,
    pattern: Setting | None = None,
    peak: Setting | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    adjust: Literal["none", "bonferroni", "sidak", "holm", "hochberg", "hommel", "bh", "by"] | None = None,
    method: Literal["auto", "asymptotic", "none"] | None = None,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Contrast test of a trend, with covariates and blocks.

    Divides one contrast of the groups' effects by its standard error. The weights are Abelson and
    Tukey's for at and rat; for the other variants they follow pattern= or peak=.
    """

def signed_rank_lasso(
    *arrays: Data,
    y: Role | None = None,
    x: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    scores: Literal["wilcoxon", "sign"] | None = None,
    weights: Literal["none", "mallows"] | None = None,
    lambda_: Setting | None = None,
    method: Literal["auto", "none"] | None = None,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Robust selection of predictors by a penalised signed-rank fit.

    Sets the slopes of weak predictors to exactly 0. The errors must be symmetric. Nothing is
    standardized, and the adaptive penalty has no units, so rescaling the response changes the
    selection.
    """

def rank_gee(
    *arrays: Data,
    y: Role | None = None,
    x: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    block: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    scores: Literal["wilcoxon", "normal", "sign", "logrank"] | None = None,
    correlation: Literal["independence", "ar1", "exchangeable"] | None = None,
    alternative: Literal["greater"] | None = None,
    confidence: float | str | None = None,
    method: Literal["auto", "asymptotic", "none"] | None = None,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Rank-based linear model for clustered data.

    Fits by ranks after whitening each cluster with a working correlation. The standard errors hold
    whatever the true correlation, given some fifty clusters.
    """

def robust_regression(
    *arrays: Data,
    y: Role | None = None,
    x: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    variant: Literal["m", "lts", "fwls", "s", "mm"] | None = None,
    confidence: float | str | None = None,
    method: Literal["auto", "asymptotic", "none"] | None = None,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """M, LTS, S and MM fits.

    Fits a linear model with Tukey's biweight or by trimming. All but m resist a quarter of outliers, in
    the predictors too. The statistic is the scale of the residuals.
    """

def hettmansperger_randles(
    *arrays: Data,
    y: Role | None = None,
    x: Role | None = None,
    count: Role | None = None,
    order: Setting | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    variant: Literal["affine", "spatial"] | None = None,
    steps: float | str | None = None,
    confidence: float | str | None = None,
    method: Literal["auto", "asymptotic", "none"] | None = None,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Multivariate median, shape and regression.

    Estimates the centre and the shape of two or more responses from the directions of their residuals,
    in a way that follows any linear change of the responses. With x= the centre is linear in the
    predictors.
    """

spatial_median = hettmansperger_randles

def rank_var(
    *arrays: Data,
    y: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    lags: float | str | None = None,
    variant: Literal["wilcoxon", "l1", "l2"] | None = None,
    weights: Literal["none", "theil", "mallows", "hbr", "schweppe"] | None = None,
    confidence: float | str | None = None,
    method: Literal["auto", "asymptotic", "none"] | None = None,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Robust vector autoregression.

    Regresses each series on the earlier values of all. An outlier in a series is also an outlying
    predictor, which weights= guards against. The rows are in order of time, and none may have a missing
    value.
    """

def bifurcating_ar(
    *arrays: Data,
    y: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    lags: float | str | None = None,
    weights: Literal["none", "mallows", "schweppe"] | None = None,
    confidence: float | str | None = None,
    method: Literal["auto", "asymptotic", "none"] | None = None,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Robust autoregression on a tree of dividing cells.

    Regresses each cell on its ancestors by weighted least absolute deviations. Row t is the mother of
    rows 2t and 2t + 1, and the tree must be complete.
    """

def l1_pspline(
    *arrays: Data,
    y: Role | None = None,
    x: Role | None = None,
    block: Role | None = None,
    by: Role | None = None,
    data: Data | None = None,
    where: Setting | None = None,
    basis: float | str | None = None,
    degree: float | str | None = None,
    difference: float | str | None = None,
    lambda_: Setting | None = None,
    tau: float | str | None = None,
    random: Literal["intercept", "curve"] | None = None,
    bands: Literal["frequentist", "bayes"] | None = None,
    confidence: float | str | None = None,
    method: Literal["auto", "admm", "none"] | None = None,
    delimiter: str | None = None,
    decimal: Setting | None = None,
    encoding: Setting | None = None,
    skip: float | str | None = None,
    missing: Setting | None = None,
    sheet: Setting | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Additive curves with change points, for repeated measures.

    Fits splines with an l1 penalty on their differences, so that each curve bends at a few knots only.
    The bands treat the penalties as known, and their coverage has not been measured.
    """

trend_filter = l1_pspline

def critical(
    name: str,
    /,
    *,
    sizes: Setting | None = None,
    alpha: float | str | None = None,
    method: Literal["exact", "asymptotic"] | None = None,
    n: Setting | None = None,
    peak: Setting | None = None,
    variant: Literal["mack-wolfe", "chen-wolfe"] | None = None,
    control: float | str | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    k: Setting | None = None,
    reference_set: Literal["permutation", "uniform"] | None = None,
    steps: float | str | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """The smallest value c with P(T >= c) <= alpha, for untied data.
    """

def tail(
    name: str,
    /,
    *,
    sizes: Setting | None = None,
    at: float | str | None = None,
    method: Literal["exact", "asymptotic"] | None = None,
    n: Setting | None = None,
    peak: Setting | None = None,
    variant: Literal["mack-wolfe", "chen-wolfe"] | None = None,
    control: float | str | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    k: Setting | None = None,
    reference_set: Literal["permutation", "uniform"] | None = None,
    steps: float | str | None = None,
    successes: float | str | None = None,
    set_size: float | str | None = None,
    order_statistic: float | str | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """The probability P(T >= at), for untied data.
    """

def table(
    name: str,
    /,
    *,
    sizes: Setting | None = None,
    alpha: Setting | None = None,
    tail: Literal["upper", "lower", "two-sided"] | None = None,
    method: Literal["exact", "asymptotic"] | None = None,
    n: Setting | None = None,
    peak: Setting | None = None,
    variant: Literal["mack-wolfe", "chen-wolfe"] | None = None,
    control: float | str | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    k: Setting | None = None,
    reference_set: Literal["permutation", "uniform"] | None = None,
    steps: float | str | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """A table of critical values, over ranges of sizes such as 5:30.
    """

def distribution(
    name: str,
    /,
    *,
    sizes: Setting | None = None,
    method: Literal["exact", "asymptotic"] | None = None,
    n: Setting | None = None,
    peak: Setting | None = None,
    variant: Literal["mack-wolfe", "chen-wolfe"] | None = None,
    control: float | str | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    k: Setting | None = None,
    reference_set: Literal["permutation", "uniform"] | None = None,
    steps: float | str | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
) -> Distribution:
    """A null distribution for untied data, with the methods of one of SciPy's.
    """

def power(
    name: str,
    /,
    *,
    tau: float | str | None = None,
    alpha: float | str | None = None,
    n: Setting | None = None,
    power: float | str | None = None,
    alternative: Literal["two-sided", "greater", "less"] | None = None,
    threads: float | str | None = None,
    max_work: float | str | None = None,
    max_memory: float | str | None = None,
    timing: bool = False,
) -> Result:
    """Approximate power or sample size of Kendall's test.
    """
