from matplotlib.figure import Figure

from miseal.io.figures import write_figure


def test_the_layouts_last_digits_move_no_pixel(tmp_path):
    for name, noise in (("a", -1e-15), ("b", 1e-15)):
        figure = Figure(figsize=(1, 1), dpi=100)
        figure.add_axes((0.205 + noise, 0.205 + noise, 0.5, 0.5))
        write_figure(figure, tmp_path / f"{name}.pdf", tmp_path / f"{name}.png")
    assert (tmp_path / "a.png").read_bytes() == (tmp_path / "b.png").read_bytes()
