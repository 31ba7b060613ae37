"""The benchmarks of `recover` on noise, photon counts and clipping, and the calibration of its λ."""

from pathlib import Path
from typing import Any

import numpy as np
import scipy.signal
import skimage.data
import soundfile
from skimage.color import rgb2gray
from skimage.restoration import denoise_nl_means, richardson_lucy

from measuring import duration, heading, row
from peers import Array
from restoration import gain, recovered


def grey(name: str, side: int = 256) -> Array:
    """The middle of one of scikit-image's photographs, from 0 to 255."""
    image = getattr(skimage.data, name)()
    image = 255 * rgb2gray(image) if image.ndim == 3 else image.astype(float)
    top, left = (np.array(image.shape) - side) // 2
    return np.asarray(image[top : top + side, left : left + side])


def nearest(tries: list[Array], truth: Array) -> Array:
    return tries[int(np.argmin([np.linalg.norm(x - truth) for x in tries]))]


def noise_and_counts(folder: Path) -> None:
    heading("Photograph", "Noise 8", "Noise 20", "Noise 40", "5 photons", "30 photons", "300 photons")
    random, bell = np.random.default_rng(0), np.exp(-(np.arange(-6, 7) ** 2) / 8)
    kernel = np.outer(bell, bell) / bell.sum() ** 2
    np.save(folder / "kernel.npy", kernel)
    for name in "camera", "brick", "grass", "astronaut", "coins", "hubble_deep_field":
        image, cells = grey(name), []
        for level in 8, 20, 40:
            noisy = image + level * random.normal(size=image.shape)
            peers = [denoise_nl_means(noisy, 5, 6, h=share * level, sigma=level) for share in (0.4, 0.6, 0.8)]
            cells.append(gain(recovered(folder, noisy, "--denoise")[0], nearest(peers, image), image))
        for peak in 5, 30, 300:
            scene = image * peak / image.max()
            counts = random.poisson(scipy.signal.fftconvolve(scene, kernel, "valid").clip(0)).astype(float)
            padded, truth = np.pad(counts, 12, "reflect"), scene[6:-6, 6:-6]
            peers = [richardson_lucy(padded, kernel, 2**k, clip=False)[12:-12, 12:-12] for k in range(1, 7)]
            ours = recovered(folder, counts, "--blur", folder / "kernel.npy", "--model", "poisson")[0]
            cells.append(gain(ours, nearest(peers, truth), truth))
        row(name, *cells)


def clipping(folder: Path, paths: list[Path]) -> None:
    heading("Recording", "2% clipped", "10% clipped", "30% clipped", "Whole command, at 10%")
    for path in paths:
        sound, cells, seconds = soundfile.read(path)[0], [], []
        for level in np.quantile(np.abs(sound), [0.98, 0.9, 0.7]):
            ours, outcome = recovered(folder, sound.clip(-level, level), "--declip")
            cells.append(gain(ours, sound.clip(-level, level), sound))
            seconds.append(outcome.wall_seconds)
        row(path.stem, *cells, duration(seconds[1]))


def repairs(folder: Path, sounds: list[Path]) -> None:
    noise_and_counts(folder)
    clipping(folder, sounds)


def calibration(folder: Path) -> None:
    """The best multiple of the rule's λ on each picture. Where their median is far from 1, change the rule's factor."""
    heading("Photograph", "Data", "Best multiple of λ", "The rule loses")
    random, down, across = np.random.default_rng(0), *np.mgrid[-4:5, -4:5]
    kernel = np.exp(-(down**2 + across**2) / 4) / (4 * np.pi)
    np.save(folder / "kernel.npy", kernel)
    multiples = 0.25, 0.5, 2, 4
    for name in "chelsea", "coffee", "moon", "rocket":
        image = grey(name, 128)
        blurred = scipy.signal.fftconvolve(image, kernel, "valid") + 3 * random.normal(size=(120, 120))
        space = np.fft.fftshift(np.fft.fft2(np.fft.ifftshift(image), norm="ortho"))
        space += 3 * (random.normal(size=space.shape) + 1j * random.normal(size=space.shape))
        space *= random.random(space.shape) < 0.15 + np.exp(-(np.hypot(*np.mgrid[-64:64, -64:64]) ** 2) / 800)
        cases: list[tuple[str, Any, Array, tuple[object, ...]]] = [
            ("blur", blurred, image[4:-4, 4:-4], ("--blur", folder / "kernel.npy")),
            ("k-space", space, image, ("--fourier",)),
        ]
        for label, data, truth, flags in cases:
            ours, outcome = recovered(folder, data, *flags)
            weights = outcome.report["lambda"] * np.array(multiples)
            tries = [ours] + [recovered(folder, data, *flags, "--lambda", weight)[0] for weight in weights]
            best = int(np.argmin([np.linalg.norm(x - truth) for x in tries]))
            row(name, label, (1, *multiples)[best], gain(tries[best], ours, truth))
