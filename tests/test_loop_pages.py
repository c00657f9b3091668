"""Pages on loops and observers keep the scale of their data, and show where each number comes from."""

import shlex

import pytest

from exactctl._cli import main

PLANT = '--A "[0 1; -2 -3]" --B "[0; 1]" --C "[1 0]"'
LAGS = '--G "10/((2s+1)(5s+1))"'
PAGES = {
    'observer-noise --A "[0 1; -1 -1]" --C "[1 0]" --L "[5; 3]"': [
        "-(5s + 8)/(s + 3)^2",
        "-(3s - 5)/(s + 3)^2",
    ],
    'feedback --G "1/((s+10)(s+2))" --controller "2+1/s"': ["(1/((s + 2)(s + 10)))·((2s + 1)/s)"],
    f"feedback {LAGS}": ["((10s^2 + 7s + 1) + 10)/10", "10/((10s^2 + 7s + 1) + 10)"],
    'feedback --G "a/(s+b)"': ["d(s) = s + b", "Multiplying d(s) by"],
    'margins --G "k/(s(s+2))" --assume "k > 0"': ["ω^4 + 4ω^2 - k^2 = 0", "PM = │ arctan("],
    'margins --G "a/(s+1)" --assume "a > 1"': ["PM = │ 180° - arctan("],
    'margins --G "(3s+5)/(s^2+0.4s+4)"': [
        "(5 + 3jω)/(4 - ω^2 + 0.4jω)",
        "(20 - 3.8ω^2)/(ω^4 - 7.84ω^2 + 16)",
        "L(jω_pc) = 7.5 is not negative",
        "ω^4 - 16.84ω^2 - 9 = 0",
    ],
    'margins --G "0.8/(z-0.6)"': ["(0.8 cos(ω) - 0.48)/(1.36 - 1.2 cos(ω))", "1.2 cos(ω) - 0.72 = 0"],
    f"frequency-response {LAGS} --w 1": ["10/(-9 + 7j) = 10(-9 - 7j)/130", "-arctan(5) - arctan(2)"],
    'frequency-response --G "0.5/(s+0.2)"': ["│ 0.5/√(ω^2 + 0.04) │"],
    'margins --G "4/(0.3s+1)^2"': ["4/(1 + 0.3jω)^2", "((0.09s^2 + 0.6s + 1) + 4)/0.09"],
    'margins --G "2(0.7s+1)/((0.3s+1)(0.6s+1))"': ["2(1 + 0.7jω)/((1 + 0.6jω)(1 + 0.3jω))"],
    'norm --G "10/((s+1)(s+5))"': ["The denominator grows with ω", "‖G‖_2 = √(5/3)"],
    'norm --G "a/(s+b)" --assume "a > 0" --assume "b > 0"': ["│ √(a^2/(2b)) │"],
    f"pid {PLANT} --kp 3 --kd 1": ["under PD control", "C adj(sI - A) B", "χ(s) = (s^2 + 3s + 2) + (s + 3)"],
    f'tracking {PLANT} --K "[1 1]"': ["and x_1 = 1. The equation u - 2x_1 - 3x_2 = 0 then reads u - 2 = 0"],
    f'reduced-observer {PLANT} --poles "[-5]"': ["TA - FT = G_y C = [-12 0]"],
    "zero-assignment --A 1 --B 1 --C 1 --K 3 --L 5 --zeros -4": ["Here Mbar = B", "-7 + 1·3 = -4"],
}


@pytest.mark.parametrize("command", PAGES)
def test_the_page_shows(command, capsys):
    main(shlex.split(command))
    page = " ".join(capsys.readouterr().out.split())
    assert [line for line in PAGES[command] if line not in page] == []


def test_a_recalled_peak_is_not_called_the_largest_of_several(tmp_path, capsys):
    problem = tmp_path / "peak.yaml"
    problem.write_text("problems:\n- given: {G: 2/(s + 1)}\n  parts: [{task: norm}, {task: small-gain}]\n")
    main(["solve", str(problem)])
    second = capsys.readouterr().out.partition("\n(b) ")[2]
    assert "This is the peak" in second
    assert "largest of these" not in second
