import pytest

from gaseqpy.errors import InputError
from gaseqpy.formats.species.cp_table import parse_cp_table


@pytest.mark.parametrize(
    "text",
    [
        "T (K)\tcp\r\n300\t29,1\r\n\r\n1000\t33,2\t\r\n",
        "300, 29.1\n 1000   33.2",
        "300;29,1\n;\n1 000;33,2",
        "300,29.1,\n,\n1000,33.2,",
        '"T (K)","cp"\n"300","29,1"\n"1000","33,2"',
        "Table 2, carbon monoxide\nT  Cp\nK  J/(mol °C)\n300 29.1\n1000 33.2",
    ],
)
def test_layouts(text):
    assert parse_cp_table(text) == [(300, 29.1), (1000, 33.2)]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("300 29\n1,000 33", "line 2: '1,000' could mean"),
        ("300;29,1\n1.000;33,2", "line 2: '1.000' is unclear"),
        ("300,29,1", "line 1: write two numbers"),
        ("300 29.1\nabout 33", "line 2: 'about' is not a number"),
        ("T (°C)\tcp\n25\t29.1\n700\t33.1", "line 1: the temperatures must be in K"),
        ("Temperature in F, cp\n77, 29.1", "line 1: the temperatures must be in K"),
        ("T\tcp\n℃\tJ/(mol K)\n25\t29.1", "line 2: the temperatures must be in K"),
    ],
)
def test_what_is_unclear_is_refused(text, reason):
    with pytest.raises(InputError, match=reason):
        parse_cp_table(text)
