"""The benchmark of `recover` on real signals, each beside what its owner would use instead."""

import shutil
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import scipy.signal
import skimage.data
import soundfile
from scipy.interpolate import CubicSpline
from scipy.ndimage import binary_dilation
from skimage.draw import line
from skimage.io import imread, imsave
from skimage.restoration import inpaint_biharmonic, wiener

from measuring import Outcome, duration, heading, pdscope, row
from peers import Array


def recovered(folder: Path, data: Array, *flags: object) -> tuple[Array, Outcome]:
    np.save(folder / "data.npy", data)
    outcome = pdscope("recover", folder / "data.npy", *flags, "--json", "-o", folder / "signal.npy")
    return np.load(folder / "signal.npy"), outcome


def timed(work: Callable[..., Array], *arguments: object, **options: object) -> tuple[Array, float]:
    start = time.perf_counter()
    return work(*arguments, **options), time.perf_counter() - start


def gain(ours: Array, theirs: Array, truth: Array) -> str:
    return f"{20 * np.log10(np.linalg.norm(theirs - truth) / np.linalg.norm(ours - truth)):+.1f} dB"


def cost(outcome: Outcome) -> tuple[str, str, str]:
    return outcome.report["prior"], duration(outcome.wall_seconds), f"{outcome.peak_megabytes:.0f} MB"


def photographs(folder: Path) -> None:
    heading("Photograph", "Damage", "Over biharmonic", "Prior", "Whole command", "Peak memory", "Biharmonic")
    random = np.random.default_rng(0)
    for name in "camera", "brick", "grass", "astronaut", "chelsea":
        image = getattr(skimage.data, name)().astype(float)
        scratched = np.ones(image.shape[:2], bool)
        for _ in range(24):
            rows, cols = line(*random.integers(0, min(scratched.shape) - 3, 4))
            for down, across in np.ndindex(3, 3):
                scratched[rows + down, cols + across] = False
        for damage, known in ("70% missing", random.random(scratched.shape) < 0.3), ("scratches", scratched):
            keeps = known if image.ndim == 2 else known[..., None]
            ours, outcome = recovered(folder, np.where(keeps, image, np.nan))
            axis = None if image.ndim == 2 else -1
            theirs, seconds = timed(inpaint_biharmonic, image * keeps, ~known, channel_axis=axis)
            size = "×".join(map(str, image.shape))
            row(f"{name}, {size}", damage, gain(ours, theirs, image), *cost(outcome), duration(seconds))


def large_photographs(folder: Path) -> None:
    """Both sides read and write a PNG file."""
    heading("12 megapixels", "Over biharmonic", "Whole command", "Peak memory", "Biharmonic")
    random, image = np.random.default_rng(0), np.tile(skimage.data.coffee(), (8, 7, 1))[:3000, :4000]
    scratches = np.zeros(image.shape[:2], bool)
    for top, left in random.integers(500, 2400, (5, 2)):
        scratches[line(top, left, top + 300, left + 700)] = True
    damages = {
        "five scratches": binary_dilation(scratches, iterations=2),
        "2% dust": random.random((3000, 4000)) < 0.02,
    }
    for name, damage in damages.items():
        imsave(folder / "seen.png", image * ~damage[..., None])
        np.save(folder / "known.npy", ~damage)
        flags = "--mask", folder / "known.npy", "--json", "-o", folder / "ours.png"
        outcome, start = pdscope("recover", folder / "seen.png", *flags), time.perf_counter()
        theirs = (255 * inpaint_biharmonic(imread(folder / "seen.png"), damage, channel_axis=2)).round()
        imsave(folder / "theirs.png", theirs.astype("u1"))
        seconds, ours = time.perf_counter() - start, imread(folder / "ours.png")[..., :3].astype(float)
        row(name, gain(ours, theirs, image), *cost(outcome)[1:], duration(seconds))


def recordings(folder: Path, paths: list[Path]) -> None:
    heading("Recording", "Damage", "Over interpolation", "Prior", "Whole command", "Peak memory")
    random = np.random.default_rng(0)
    for path in paths:
        sound, rate = soundfile.read(path)
        places = np.arange(len(sound))
        for damage, gap, share in ("50% missing", 1, 0.5), ("2% in gaps of 80", 80, 0.02):
            known = np.repeat(random.random(len(sound) // gap + 1) >= share, gap)[: len(sound)]
            known[0] = known[-1] = True
            ours, outcome = recovered(folder, np.where(known, sound, np.nan))
            peers = np.interp(places, places[known], sound[known]), CubicSpline(places[known], sound[known])(places)
            best = peers[int(np.argmin([np.linalg.norm(peer - sound) for peer in peers]))]
            row(f"{path.stem}, {len(sound) / rate:.1f} s", damage, gain(ours, best, sound), *cost(outcome))


def blurs(folder: Path) -> None:
    heading("Photograph", "Blur", "Noise", "Over the best Wiener filter", "Over the best λ", "Whole command")
    random = np.random.default_rng(0)
    down, across = np.mgrid[-6:7, -6:7]
    kernels = {"Gaussian": np.exp(-(down**2 + across**2) / 6), "disc": np.hypot(down, across) < 4, "motion": np.eye(13)}
    for name, blur, noise in ("camera", "motion", 2), ("brick", "disc", 1), ("coins", "Gaussian", 5):
        image, kernel = (
            getattr(skimage.data, name)()[44:300, 128:384].astype(float),
            kernels[blur] / kernels[blur].sum(),
        )
        truth, blurred = image[6:-6, 6:-6], scipy.signal.fftconvolve(image, kernel, "valid")
        blurred += noise * random.normal(size=blurred.shape)
        np.save(folder / "kernel.npy", kernel)
        flags = "--blur", folder / "kernel.npy"
        ours, outcome = recovered(folder, blurred, *flags)
        weights = outcome.report["lambda"] * np.array([0.4, 0.65, 1.5, 2.5])
        tuned = [ours] + [recovered(folder, blurred, *flags, "--lambda", weight)[0] for weight in weights]
        padded = np.pad(blurred, 64, "edge")
        filtered = [wiener(padded, kernel, weight, clip=False)[64:-64, 64:-64] for weight in np.logspace(-4, 0, 17)]
        best = [tries[int(np.argmin([np.linalg.norm(x - truth) for x in tries]))] for tries in (filtered, tuned)]
        row(f"{name}, 256×256", blur, noise, *(gain(ours, x, truth) for x in best), duration(outcome.wall_seconds))


def bart_image(folder: Path, space: Array, weight: float) -> Array:
    coils, height, width = space.shape
    (folder / "k.hdr").write_text(f"# Dimensions\n1 {height} {width} {coils}\n")
    space.transpose(1, 2, 0).astype("c8").ravel("F").tofile(folder / "k.cfl")
    for step in "ecalib -m1 k maps", f"pics -S -i100 -R W:6:0:{weight} k maps image":
        subprocess.run(["bart", *step.split()], cwd=folder, check=True, capture_output=True)
    return np.fromfile(folder / "image.cfl", "c8").reshape(height, width, order="F")


def modulus_error(image: Array, truth: Array) -> float:
    """Up to a scale, which coil maps leave open."""
    sizes = np.abs(image)
    return float(np.linalg.norm(sizes * np.sum(sizes * truth) / np.sum(sizes**2) - truth) / np.linalg.norm(truth))


def k_spaces(folder: Path, path: Path) -> None:
    """Real k-space has no truth, so its pattern samples known images through eight made-up coils."""
    heading("Image", "Noise", "Error", "BART's, with λ tuned", "Whole command", "BART's ecalib and pics")
    random, real = np.random.default_rng(0), np.load(path)
    height, width = real.shape[1:]
    down, across = np.meshgrid(np.linspace(-1, 1, height), np.linspace(-1, 1, width), indexing="ij")
    turns = np.exp(2j * np.pi * np.arange(8) / 8)[:, None, None]
    maps = turns * np.exp(-(np.abs(across + 1j * down - turns) ** 2) / 1.5 + 1j * down * turns.imag)
    maps /= np.linalg.norm(maps, axis=0)
    brain = np.abs(bart_image(folder, real, 0.002))
    camera = skimage.data.camera()[::2, ::2][:height, :width] * (np.hypot(down, across) < 0.95)
    for name, image, noise in ("brain", brain, 0.003), ("brain", brain, 0.02), ("camera", camera, 0.005):
        truth = image / image.max()
        space = np.fft.fftshift(np.fft.fft2(np.fft.ifftshift(truth * maps, (1, 2)), norm="ortho"), (1, 2))
        space = (space + noise * (random.normal(size=maps.shape) + 1j * random.normal(size=maps.shape))) * (
            real[0] != 0
        )
        ours, outcome = recovered(folder, space, "--fourier")
        theirs = [timed(bart_image, folder, space, weight) for weight in (0.0005, 0.002, 0.008, 0.025)]
        errors = modulus_error(ours, truth), min(modulus_error(x, truth) for x, _ in theirs)
        times = outcome.wall_seconds, min(seconds for _, seconds in theirs)
        row(name, noise, *(f"{error:.3f}" for error in errors), *map(duration, times))


def restoration(folder: Path, sounds: list[Path], k_space: Path | None) -> None:
    photographs(folder)
    large_photographs(folder)
    recordings(folder, sounds)
    blurs(folder)
    if k_space and shutil.which("bart"):
        k_spaces(folder, k_space)
