"""What LaTeX's commands say: a sign that the ordinary rules read, or Chinese and English words."""

from shengyun.documents.passage import words


def _table(listed: str) -> dict[str, tuple[str, str]]:
    """Entries are `names=Chinese/English`, or `names=sign`. Each {} takes an argument."""
    table: dict[str, tuple[str, str]] = {}
    for entry in listed.split(";"):
        names, _, said = entry.partition("=")
        chinese, slash, english = said.partition("/")
        table |= dict.fromkeys(names.split(), (chinese, english if slash else chinese))
    return table


_GREEK = words(
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma "
    "tau upsilon phi chi psi omega"
)
SILENT = words(
    "left right big Big bigg Bigg bigl bigr displaystyle textstyle limits nolimits rm bf it "
    "nonumber hline boxed fbox mathbf mathit mathbb mathcal mathsf mathscr boldsymbol bm overline "
    "underline underbrace overbrace cancel ce ( ) [ ] ! , ; :"
)
TEXT = words("text textbf textit textrm mathrm mbox operatorname unit")
WITH_SETTING = words("begin end color textcolor label tag hspace vspace phantom")
FUNCTIONS = words("sin cos tan cot sec csc log ln lg exp max min arcsin arccos arctan det gcd mod")
SAID = {
    **{name: (sign, sign) for name, sign in zip(_GREEK, "αβγδεζηθικλμνξοπρστυφχψω", strict=True)},
    **dict.fromkeys((*SILENT, " "), ("", "")),
    **_table(
        "varepsilon=ε;varphi=φ;vartheta=θ;Delta=Δ;Sigma=Σ;Omega=Ω;Phi=Φ;Gamma=γ;Lambda=λ;Theta=θ;"
        "times cdot ast=乘/times;div=÷;pm=±;mp=负正/minus or plus;approx simeq=≈;ne neq=≠;"
        "le leq leqslant=≤;ge geq geqslant=≥;lt=小于/is less than;gt=大于/is greater than;"
        "ll=远小于/is much less than;gg=远大于/is much greater than;equiv=恒等于/is identical to;"
        "propto=正比于/is proportional to;infty=∞;%=%;$=$;#=#;&=&;_= ;circ degree=°;prime=′;"
        "angle=角/angle;triangle=三角形/triangle;odot=圆/circle;square Box=方框/box;"
        "perp bot=垂直于/is perpendicular to;parallel=平行于/is parallel to;"
        "cong=全等于/is congruent to;sim=~;backsim=相似于/is similar to;because=因为/because;"
        "therefore=所以/therefore;in=属于/in;notin=不属于/not in;cup=并/union;cap=交/intersect;"
        "subset subseteq=包含于/is a subset of;subsetneq=真包含于/is a proper subset of;"
        "supset supseteq=包含/contains;emptyset varnothing=空集/the empty set;forall=任意/for all;"
        "exists=存在/there exists;neg lnot=非/not;land wedge=且/and;lor vee=或/or;"
        "to=趋于/tends to;rightarrow longrightarrow=→;partial=偏/partial;nabla=梯度/del;"
        "Rightarrow Longrightarrow implies=，推出/, so;"
        "Leftrightarrow Longleftrightarrow iff=等价于/if and only if;bmod pmod=模/mod;"
        "ldots cdots dots vdots=…;quad qquad mid { } \\=，/,;lvert rvert vert |=|;"
        "sum=求和/the sum;prod=连乘/the product;int=积分/the integral;lim=极限/the limit;"
        "frac dfrac tfrac cfrac={1}分之{0}/{0} over {1};sqrt=根号{0}/the square root of {0};"
        "binom dbinom={0}选{1}/{0} choose {1};vec overrightarrow=向量{0}/vector {0};"
        "dot={0}循环/{0} recurring;"
        "bar={0}拔/{0} bar;hat widehat={0}帽/{0} hat;abs={0}的绝对值/the absolute value of {0}"
    ),
}
