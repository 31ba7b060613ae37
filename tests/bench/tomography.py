"""The benchmarks of `recover --radon` beside SART and svmbir, and of an epoch on structured problems."""

from pathlib import Path

import numpy as np
import scipy.io
import scipy.sparse
import skimage.data
import svmbir
from skimage.transform import iradon_sart, radon, resize

from measuring import best_of, duration, heading, pdscope, row
from peers import Array
from restoration import recovered, timed


def phantom(side: int) -> Array:
    return np.asarray(resize(skimage.data.shepp_logan_phantom(), (side, side), anti_aliasing=True))


def sart(sinogram: Array, degrees: Array) -> Array:
    image = None
    for _ in range(10):
        image = iradon_sart(sinogram.T, degrees, image=image, clip=(0, 1e9))
    return np.asarray(image)


def mbir(sinogram: Array, degrees: Array, folder: Path, **options: float) -> Array:
    """In scikit-image's orientation. Its axis lies half a pixel from svmbir's, so the side is made odd."""
    side = sinogram.shape[1]
    padded = np.pad(sinogram, ((0, 0), (0, 1)))[:, None, :]
    angles = np.deg2rad(degrees)
    image = svmbir.recon(padded, angles, roi_radius=side / 2, svmbir_lib_path=str(folder), verbose=0, **options)[0]
    return np.asarray(image.T[:side, :side])


def few_views(folder: Path) -> None:
    heading("Phantom", "Error", "Whole command", "Peak memory", "SART", "svmbir", "svmbir, tuned on the truth")
    for side, views in (192, 40), (512, 60):
        truth, degrees = phantom(side), np.arange(views) * 180 / views
        sinogram = radon(truth, degrees).T
        sinogram += 0.01 * sinogram.std() * np.random.default_rng(0).standard_normal(sinogram.shape)
        ours, outcome = recovered(folder, sinogram, "--radon")
        mbir(sinogram, degrees, folder)  # so that its matrix is cached
        results = [timed(sart, sinogram, degrees), timed(mbir, sinogram, degrees, folder)]
        results += [timed(mbir, sinogram, degrees, folder, sharpness=s, p=1.0, T=0.1) for s in (-1, 0, 1)]
        scores = [(np.linalg.norm(image - truth) / np.linalg.norm(truth), seconds) for image, seconds in results]
        row(
            f"{side}×{side} from {views} views",
            f"{np.linalg.norm(ours - truth) / np.linalg.norm(truth):.3f}",
            duration(outcome.wall_seconds),
            f"{outcome.peak_megabytes:.0f} MB",
            *(f"{error:.3f} in {duration(seconds)}" for error, seconds in (*scores[:2], min(scores[1:]))),
        )


def epoch_costs(folder: Path) -> None:
    random, pixels = np.random.default_rng(0), 128 * 128
    places = random.integers(7000, size=60 * pixels), np.repeat(np.arange(pixels), 60)
    A = scipy.sparse.csc_matrix((random.random(60 * pixels), places))
    scipy.io.savemat(folder / "sparse.mat", {"A": A, "b": A @ phantom(128).ravel("F")})
    pdscope("generate", "transport", "--rows", 1000, "--cols", 1000, "-o", folder / "transport.npz")
    variation = "--prior", "isotropic-tv"
    example = "recover", "--example", "phantom", *variation, "--model", "lasso", "--lambda", 1, "--prove"
    problems: dict[str, tuple[object, ...]] = {
        "Sparse A, 128×128": ("solve", folder / "sparse.mat", *variation, "--model", "lasso", "--frame", "128x128"),
        "Gaps, 256×256": (*example, "--keep", 0.3),
        "Blur, 256×256": (*example, "--blur-shape", "gaussian", "--blur-first"),
        "k-space, 256×256": (*example, "--pattern", "radial"),
        "30 views, 256×256": (*example, "--views", 30),
        "Transport, 1000×1000": ("solve", folder / "transport.npz"),
    }
    heading("Problem", "An epoch of PDA", "Block, over PDA", "Coordinate, over PDA")
    for name, line in problems.items():
        seconds = []
        for method in "pda", "block", "coordinate":
            # The difference leaves out the set-up.
            short, long = (best_of(1, *line, "--method", method, "--max-epochs", n, "--time-limit", 8) for n in (1, 21))
            epochs = long.report["epochs"] - short.report["epochs"]
            seconds.append((long.seconds - short.seconds) / epochs if epochs > 0 else np.inf)
        ratios = (f"{each / seconds[0]:.1f}" if np.isfinite(each) else "no epoch in 8 s" for each in seconds[1:])
        row(name, duration(seconds[0]), *ratios)


def tomography(folder: Path) -> None:
    epoch_costs(folder)
    few_views(folder)
