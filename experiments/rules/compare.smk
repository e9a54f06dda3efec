# plan.json changes with the methods, the cells, the shipped results and any code.
rule rank_methods:
    input:
        plan="plan.json",
        cells=PLAN.job_files,
    output:
        report("comparison.json", category="Comparison"),
    log:
        "logs/rank_methods.log",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        python=python,
    shell:
        "{params.python} l1dp.comparison.ranking {input.plan:q} {output:q} > {log:q} 2>&1"


rule write_comparison:
    default_target: True
    input:
        results="comparison.json",
    output:
        page=report("comparison.html", category="Comparison"),
        for_a_paper=["comparison.pdf", "comparison.tex"],
    log:
        "logs/write_comparison.log",
    threads: 1
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        python=python,
    shell:
        "{params.python} l1dp.comparison.page {input.results:q} {output.page:q} > {log:q} 2>&1"
