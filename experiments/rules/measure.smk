# A cell needs no inputs: l1dp/workflow/directory.py deletes one whose code has changed.
rule measure_cell:
    output:
        "cells/{cell}.json",
    log:
        "logs/cells/{cell}.log",
    threads: 1
    resources:
        # The largest cell takes 1,920 MB, and on a cluster Snakemake's own 340 MB run beside it.
        mem_mb=3000,
        runtime=120,
    params:
        python=python,
        cell=lambda wildcards: PLAN.specification(wildcards.cell),
    shell:
        "{params.python} l1dp.workflow.cell {params.cell:q} {output:q} > {log:q} 2>&1"


# Its cells are not its outputs, which Snakemake would delete after a kill. Those that exist are kept.
rule measure_batch:
    output:
        touch("batches/{batch}"),
    log:
        "logs/batches/{batch}.log",
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        python=python,
        runner=lambda wildcards: (
            f"guarded {PLAN.limits[wildcards.batch]}" if wildcards.batch in PLAN.limits else "cell"
        ),
        cells=lambda wildcards: [
            part
            for cell in PLAN.batches[wildcards.batch]
            for part in (PLAN.specification(cell), cell_file(cell))
        ],
    shell:
        "{params.python} l1dp.workflow.{params.runner} {params.cells:q} > {log:q} 2>&1"


# plan.json changes with the selection, the cells and any code, and so reruns all that follows.
rule judge_claims:
    input:
        plan="plan.json",
        cells=PLAN.job_files,
    output:
        verdicts=report("verdicts.json", category="Verdicts"),
        exhibits="exhibits.json",
    log:
        "logs/judge_claims.log",
    threads: 1
    resources:
        mem_mb=2000,
        runtime=15,
    params:
        python=python,
    shell:
        "{params.python} l1dp.workflow.judge {input.plan:q} {output.verdicts:q} "
        "{output.exhibits:q} > {log:q} 2>&1"
