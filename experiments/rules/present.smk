rule draw_figures:
    input:
        exhibits="exhibits.json",
    output:
        report(directory("figures"), patterns=["{name}.png"], category="Figures"),
    log:
        "logs/draw_figures.log",
    threads: 2
    resources:
        mem_mb=2000,
        runtime=15,
    params:
        python=python,
    shell:
        "{params.python} l1dp.report.draw {input.exhibits:q} {output:q} {threads} > {log:q} 2>&1"


rule write_report:
    input:
        verdicts="verdicts.json",
        figures="figures",
    output:
        report("report.html", category="Verdicts"),
    log:
        "logs/write_report.log",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        python=python,
    shell:
        "{params.python} l1dp.report.html_page {input.verdicts:q} {input.figures:q} "
        "{output:q} > {log:q} 2>&1"


rule write_note:
    input:
        verdicts="verdicts.json",
        figures="figures",
    output:
        "note.tex",
    log:
        "logs/write_note.log",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        python=python,
    shell:
        "{params.python} l1dp.report.latex_note {input.verdicts:q} {input.figures:q} "
        "{output:q} > {log:q} 2>&1"
