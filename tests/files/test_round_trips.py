"""Seeded matrices go through NumPy, pandas, Octave and R themselves, and come back as they went."""

import random
import shutil
import subprocess
import warnings

import numpy as np
import pandas as pd
import pytest

import framespace as fs

PRINTED = 1e-3
"""The error of a printed matrix, relative to its largest entry. The shortest formats keep four or five digits."""

needs_octave = pytest.mark.skipif(not shutil.which("octave"), reason="needs Octave")
needs_r = pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R")


def matrices(count=12):
    """Narrow and wide, real and complex, of several sizes, and some with zeros."""
    rng = np.random.default_rng(0)
    for number in range(count):
        shape = rng.integers(2, 5), rng.choice([5, 7, 16])
        matrix = rng.standard_normal(shape) + (1j * rng.standard_normal(shape) if number % 3 == 2 else 0)
        matrix[1:, 1:] *= rng.random((shape[0] - 1, shape[1] - 1)) < 0.8
        yield matrix * rng.choice([1, 1, 1e-4, 1e4])


def assert_all_come_back(folder, forms):
    for number, matrix in enumerate(matrices()):
        paths = sorted(folder.glob(f"{number}_*"))
        assert len(paths) == forms
        for path in paths:
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                read = fs.read_frame(path)
            assert read.shape == matrix.shape, path.read_text()
            assert np.abs(read - matrix).max() <= PRINTED * np.abs(matrix).max(), path.read_text()


def test_numpy_and_pandas(tmp_path):
    for number, matrix in enumerate(matrices()):
        table = pd.DataFrame(matrix)
        named = table.add_prefix("f")
        with pd.option_context("display.max_columns", 99, "display.width", 70, "display.precision", 9):
            texts = [str(matrix), repr(matrix), str(matrix.tolist()), repr(matrix.astype(np.complex64))]
            texts += [
                str(table),
                str(named),
                table.to_string(),
                table.to_csv(),
                named.to_csv(index=False, sep="\t"),
            ]
        texts += [named.to_csv(sep=";"), f"np.reshape({matrix.ravel().tolist()}, {matrix.shape})"]
        for place, text in enumerate(texts):
            (tmp_path / f"{number}_{place}.txt").write_text(text)
        np.savetxt(tmp_path / f"{number}_plain.txt", matrix)
        np.savetxt(tmp_path / f"{number}_packed.csv.gz", matrix, delimiter=",", header="a frame")
    assert_all_come_back(tmp_path, 13)


def run_octave(script, folder):
    (folder / "script.m").write_text(script)
    subprocess.run(["octave", "--norc", "--quiet", "script.m"], cwd=folder, check=True, capture_output=True)


@needs_octave
def test_octave(tmp_path):
    script = "function put(name, text) file = fopen(name, 'w'); fputs(file, text); fclose(file); end\n"
    for k, matrix in enumerate(matrices()):
        rows = "; ".join(", ".join(map(str, row)) for row in matrix.tolist())
        script += f"F = [{rows}]; S = sparse(F); s.F = 2 * F; c = {{1, 'text', struct('F', F + 1)}}; h = @(x) F * x;\n"
        for place, style in enumerate(["short", "long", "short e", "long g"]):
            script += (
                f"format {style}; put('{k}_{place}.txt', evalc('F')); put('{k}_disp{place}.txt', disp(F));\n"
            )
        script += f"""
            format short; put('{k}_sparse.txt', evalc('S')); put('{k}_code.txt', mat2str(F));
            put('{k}_adjoint.txt', [mat2str(F') "'"]);
            fixed_point_format(true); put('{k}_scaled.txt', evalc('F')); fixed_point_format(false);
            save('{k}_text.mat', 's', 'c', 'h', 'F'); save('-v7', '{k}_v7.mat', 's', 'c', 'F');
            save('-v4', '{k}_v4.mat', 'F'); save('{k}_sparse.mat', 'S'); save('-text', '-zip', '{k}_zip.mat', 'F');
            csvwrite('{k}_table.csv', F);
        """
    run_octave("1;\n" + script, tmp_path)
    assert_all_come_back(tmp_path, 18)


@pytest.mark.slow
@needs_r
def test_r(tmp_path):
    script = "options(width = 60)\n"
    for k, matrix in enumerate(matrices()):
        entries = ", ".join(map(str, matrix.ravel("F").tolist())).replace("j", "i")
        script += f"""
            F <- matrix(c({entries}), {len(matrix)})
            N <- F; dimnames(N) <- list(paste0("r", seq_len(nrow(F))), paste0("v", seq_len(ncol(F))))
            capture.output(F, file = "{k}_print.txt"); capture.output(N, file = "{k}_named.txt")
            capture.output(as.data.frame(F), file = "{k}_frame.txt")
            writeLines(paste("##", capture.output(F)), "{k}_report.txt")
            dput(F, "{k}_dput.txt"); dput(N, "{k}_dput_named.txt"); dump("F", "{k}_dump.R")
            write.csv(F, "{k}_a.csv"); write.csv2(F, "{k}_b.csv"); write.table(F, "{k}_table.txt")
            saveRDS(F, "{k}_a.rds"); saveRDS(N, "{k}_named.rds"); saveRDS(as.data.frame(F), "{k}_frame.rds")
            note <- "text"; save(F, note, file = "{k}_a.RData")
        """
    (tmp_path / "script.R").write_text(script)
    subprocess.run(["Rscript", "--vanilla", "script.R"], cwd=tmp_path, check=True, capture_output=True)
    assert_all_come_back(tmp_path, 14)


def random_literal(rng):
    """Code that Octave may or may not accept, full of the spaces and signs on which languages differ."""

    def entry():
        atoms = ["1", "2", "3", "0.5", "2i", "i", "pi", "sqrt(2)", "(1+2i)", "exp(i*pi/3)", "1e-1"]
        signs = ["+", "-", " - ", " -", "*", "/", "^", " * ", "^-", " / "]
        text = rng.choice(["", "", "-"]) + rng.choice(atoms)
        return text + "".join(rng.choice(signs) + rng.choice(atoms) for _ in range(rng.choice([0, 0, 1, 2])))

    between = rng.choice([" ", ", "])
    rows = rng.choice(["; ", ";\n"]).join(between.join(entry() for _ in range(2)) for _ in range(2))
    return (
        rng.choice(["", "", "-", "2*", "1/2 * "])
        + f"[{rows}]"
        + rng.choice(["", "", "'", ".'", "/2", "'*2i", "^2"])
    )


@pytest.mark.slow
@needs_octave
def test_code_means_what_it_does_in_octave(tmp_path):
    rng = random.Random(0)
    count = 600
    for k in range(count):
        (tmp_path / f"{k}.txt").write_text(f"F = {random_literal(rng)};")
    run_octave(
        f"for k = 0:{count - 1}, try, eval(fileread(sprintf('%d.txt', k))); "
        "save('-v7', sprintf('%d.mat', k), 'F'); end, end",
        tmp_path,
    )
    compared = 0
    for k in range(count):
        try:
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                read = fs.read_frame(tmp_path / f"{k}.txt")
        except fs.FileFormatError:
            continue
        code = (tmp_path / f"{k}.txt").read_text()
        np.testing.assert_allclose(
            read, fs.read_frame(tmp_path / f"{k}.mat", transpose=False, gram=False), 1e-9, 1e-12, err_msg=code
        )
        compared += 1
    assert compared > count / 3


@pytest.mark.parametrize("field", ["real", "complex"])
@pytest.mark.parametrize(
    "name", ["a.csv", "a.tsv", "a.txt", "3x5_a.txt", "a.mtx", "a.npy", "a.npz", "a.mat", "a.json"]
)
def test_a_plain_frame(name, field, tmp_path):
    frame = fs.random_untf(3, 5, field=field, rng=0)
    fs.save_frame(tmp_path / name, frame)
    assert np.array_equal(fs.read_frame(tmp_path / name), frame) and len(list(tmp_path.iterdir())) == 1
    with pytest.raises(FileExistsError):
        fs.save_frame(tmp_path / name, frame)


def test_a_plain_frame_for_other_programs(tmp_path):
    frames = fs.random_untf(3, 5, 2, rng=0)
    fs.save_result(tmp_path / "a.csv", fs.Result(fs.Polytope.untf(3, 5), {"frames": frames}, "test"))
    fs.save_frame(tmp_path / "a.csv", frames[1], overwrite=True)
    assert np.array_equal(np.loadtxt(tmp_path / "a.csv", delimiter=","), frames[1])
    assert not (tmp_path / "a.csv.meta.json").exists()
    for name, array, fault in [
        ("b.csv", frames, "batch"),
        ("4x4_b.txt", frames[0], "packing"),
        ("b.doc", frames, "end in"),
    ]:
        with pytest.raises(ValueError, match=fault):
            fs.save_frame(tmp_path / name, array)
