"""The types of the commands' keywords, written by tests/python/write_keywords.py."""

from typing import Any, Literal, TypedDict


class SolveKeywords(TypedDict, total=False):
    model: Literal[
        "bp",
        "lasso",
        "bpdn",
        "lad",
        "logistic",
        "huber",
        "poisson",
        "tv",
        "rpca",
        "lp",
        "transport",
        "consensus",
        "regression",
    ]
    prior: Literal[
        "auto",
        "l1",
        "group",
        "tv",
        "isotropic-tv",
        "dct",
        "haar",
        "db4",
        "local",
        "linear",
        "spline",
    ]
    lam: float
    delta: float
    background: float
    l2: float
    nonnegative: bool
    joint: bool
    method: Literal[
        "auto",
        "pda",
        "block",
        "coordinate",
        "linesearch",
        "spdhg",
        "douglas-rachford",
        "fista",
        "kaczmarz",
    ]
    algorithm: Literal[
        "chambolle-pock",
        "block-primal-dual",
        "linesearch-pda",
        "spdhg",
        "douglas-rachford",
        "fista",
        "sparse-kaczmarz",
        "working-set-primal-dual",
        "active-set-alm",
        "coordinate-descent",
        "pareto-coordinate-descent",
        "tv-dynamic-programming",
        "banded-cholesky",
        "iterative-thresholding",
        "filtered-pdhg",
        "fourier-admm",
        "proximal-newton",
        "admm",
        "network-simplex",
        "multiplier-descent",
        "whitened-halpern-pdhg",
        "halpern-pdhg",
        "semismooth-newton",
    ]
    block_width: int
    order: Literal[
        "shuffle",
        "random",
        "cyclic",
    ]
    subsets: int
    blocks_per_step: int
    accelerate: bool
    no_restarts: bool
    seed: int
    sigma: float
    sigma_exponent: float
    step_factor: float
    tau: float
    adapt: bool
    tol: float
    max_epochs: int
    time_limit: float
    paper_stop: bool
    prove: bool
    settle: bool
    early_stop: bool
    run_on: int
    history: bool
    centre: bool
    scale: bool
    blur: Any
    c: Any
    cost: Any
    edges: Any
    groups: Any
    lower: Any
    points: Any
    smooth_A: Any
    smooth_b: Any
    source: Any
    target: Any
    upper: Any
    weights: Any


class RaceKeywords(TypedDict, total=False):
    model: Literal[
        "bp",
        "lasso",
        "bpdn",
        "lad",
        "logistic",
        "huber",
        "poisson",
        "tv",
        "rpca",
        "lp",
        "transport",
        "consensus",
        "regression",
    ]
    prior: Literal[
        "auto",
        "l1",
        "group",
        "tv",
        "isotropic-tv",
        "dct",
        "haar",
        "db4",
        "local",
        "linear",
        "spline",
    ]
    lam: float
    delta: float
    background: float
    l2: float
    nonnegative: bool
    joint: bool
    block_width: int
    order: Literal[
        "shuffle",
        "random",
        "cyclic",
    ]
    subsets: int
    blocks_per_step: int
    accelerate: bool
    no_restarts: bool
    seed: int
    sigma: float
    sigma_exponent: float
    step_factor: float
    tau: float
    adapt: bool
    tol: float
    max_epochs: int
    time_limit: float
    paper_stop: bool
    prove: bool
    settle: bool
    early_stop: bool
    run_on: int
    history: bool
    centre: bool
    scale: bool
    tune: bool
    blur: Any
    c: Any
    cost: Any
    edges: Any
    groups: Any
    lower: Any
    points: Any
    smooth_A: Any
    smooth_b: Any
    source: Any
    target: Any
    upper: Any
    weights: Any


class RecoverKeywords(TypedDict, total=False):
    model: Literal[
        "bp",
        "lasso",
        "bpdn",
        "lad",
        "logistic",
        "huber",
        "poisson",
        "tv",
        "rpca",
        "lp",
        "transport",
        "consensus",
        "regression",
    ]
    prior: Literal[
        "auto",
        "l1",
        "group",
        "tv",
        "isotropic-tv",
        "dct",
        "haar",
        "db4",
        "local",
        "linear",
        "spline",
    ]
    lam: float
    delta: float
    background: float
    l2: float
    nonnegative: bool
    joint: bool
    method: Literal[
        "auto",
        "pda",
        "block",
        "coordinate",
        "linesearch",
        "spdhg",
        "douglas-rachford",
        "fista",
        "kaczmarz",
    ]
    algorithm: Literal[
        "chambolle-pock",
        "block-primal-dual",
        "linesearch-pda",
        "spdhg",
        "douglas-rachford",
        "fista",
        "sparse-kaczmarz",
        "working-set-primal-dual",
        "active-set-alm",
        "coordinate-descent",
        "pareto-coordinate-descent",
        "tv-dynamic-programming",
        "banded-cholesky",
        "iterative-thresholding",
        "filtered-pdhg",
        "fourier-admm",
        "proximal-newton",
        "admm",
        "network-simplex",
        "multiplier-descent",
        "whitened-halpern-pdhg",
        "halpern-pdhg",
        "semismooth-newton",
    ]
    block_width: int
    order: Literal[
        "shuffle",
        "random",
        "cyclic",
    ]
    subsets: int
    blocks_per_step: int
    accelerate: bool
    no_restarts: bool
    seed: int
    sigma: float
    sigma_exponent: float
    step_factor: float
    tau: float
    adapt: bool
    tol: float
    max_epochs: int
    time_limit: float
    paper_stop: bool
    prove: bool
    settle: bool
    early_stop: bool
    run_on: int
    example: Literal[
        "picture",
        "sound",
        "phantom",
    ]
    layout: Literal[
        "guess",
        "image",
        "channels",
        "volume",
    ]
    basis: Literal[
        "dct",
        "haar",
        "db4",
    ]
    mask_marks_missing: bool
    keep: float
    noise_level: float
    damage: str
    denoise: bool
    blur_origin: Literal[
        "middle",
        "first",
        "peak",
    ]
    blur_background: float
    blur_shape: Literal[
        "gaussian",
        "disc",
        "motion",
    ]
    blur_size: float
    blur_angle: float
    blur_first: bool
    fourier: bool
    k_axes: str
    k_shifts: Literal[
        "both",
        "before",
        "after",
        "none",
    ]
    real: bool
    pattern: Literal[
        "random",
        "variable",
        "radial",
    ]
    lines: int
    radon: bool
    arc: float
    axis: float
    fan: str
    intensities: bool
    views: int
    declip: bool
    history: bool


class FitKeywords(TypedDict, total=False):
    alpha: float
    l1_ratio: float
    folds: int
    fold_kind: Literal[
        "random",
        "consecutive",
    ]
    deal_groups: bool
    rule: Literal[
        "1se",
        "min",
    ]
    method: Literal[
        "auto",
        "pda",
        "block",
        "coordinate",
        "linesearch",
        "spdhg",
        "douglas-rachford",
        "fista",
        "kaczmarz",
    ]
    algorithm: Literal[
        "chambolle-pock",
        "block-primal-dual",
        "linesearch-pda",
        "spdhg",
        "douglas-rachford",
        "fista",
        "sparse-kaczmarz",
        "working-set-primal-dual",
        "active-set-alm",
        "coordinate-descent",
        "pareto-coordinate-descent",
        "tv-dynamic-programming",
        "banded-cholesky",
        "iterative-thresholding",
        "filtered-pdhg",
        "fourier-admm",
        "proximal-newton",
        "admm",
        "network-simplex",
        "multiplier-descent",
        "whitened-halpern-pdhg",
        "halpern-pdhg",
        "semismooth-newton",
    ]
    block_width: int
    order: Literal[
        "shuffle",
        "random",
        "cyclic",
    ]
    subsets: int
    blocks_per_step: int
    accelerate: bool
    no_restarts: bool
    seed: int
    sigma: float
    sigma_exponent: float
    step_factor: float
    tau: float
    adapt: bool
    tol: float
    max_epochs: int
    time_limit: float
    paper_stop: bool
    prove: bool
    settle: bool
    early_stop: bool
    run_on: int
    family: Literal[
        "gaussian",
        "binomial",
        "poisson",
    ]
    unpenalised: str
    history: bool


class RpcaKeywords(TypedDict, total=False):
    lam: float
    svd: Literal[
        "exact",
        "randomized",
    ]
    method: Literal[
        "auto",
        "pda",
        "block",
        "coordinate",
        "linesearch",
        "spdhg",
        "douglas-rachford",
        "fista",
        "kaczmarz",
    ]
    algorithm: Literal[
        "chambolle-pock",
        "block-primal-dual",
        "linesearch-pda",
        "spdhg",
        "douglas-rachford",
        "fista",
        "sparse-kaczmarz",
        "working-set-primal-dual",
        "active-set-alm",
        "coordinate-descent",
        "pareto-coordinate-descent",
        "tv-dynamic-programming",
        "banded-cholesky",
        "iterative-thresholding",
        "filtered-pdhg",
        "fourier-admm",
        "proximal-newton",
        "admm",
        "network-simplex",
        "multiplier-descent",
        "whitened-halpern-pdhg",
        "halpern-pdhg",
        "semismooth-newton",
    ]
    block_width: int
    order: Literal[
        "shuffle",
        "random",
        "cyclic",
    ]
    subsets: int
    blocks_per_step: int
    accelerate: bool
    no_restarts: bool
    seed: int
    sigma: float
    sigma_exponent: float
    step_factor: float
    tau: float
    adapt: bool
    tol: float
    max_epochs: int
    time_limit: float
    paper_stop: bool
    prove: bool
    settle: bool
    early_stop: bool
    run_on: int
    history: bool


class GenerateKeywords(TypedDict, total=False):
    rows: int
    cols: int
    rank: int
    nonzeros: int
    noise: Literal[
        "none",
        "gaussian",
        "round",
    ]
    noise_level: float
    seed: int
    nonnegative: bool
    scattered: bool
    entries: Literal[
        "normal",
        "sign",
        "binary",
    ]
    density: float
    correlation: float
    row_spread: float
    decay: float
