rule measure:
    """Read a solved case with pyvista."""
    input:
        wiring.needs("result", "heat"),
    output:
        "{name}/result.json",
    log:
        "logs/result/{name}.log",
    conda:
        "../envs/openfoam.yaml"
    priority: wiring.priority("result")
    resources:
        mem_mb=wiring.memory("result"),
        runtime=wiring.runtime("result"),
    shell:
        'exec "$FINBANK_PYTHON" -Pm finbank.workflow.scripts.stage result {wildcards.name:q} >> {log:q} 2>&1'


rule pictures:
    """Draw one bank's fields and meshes."""
    input:
        wiring.picture_inputs,
    output:
        "pictures/{name}.json",
    log:
        "logs/pictures/{name}.log",
    conda:
        "../envs/openfoam.yaml"
    priority: wiring.priority("pictures")
    resources:
        mem_mb=wiring.study_memory,
        runtime="30m",
    shell:
        'exec "$FINBANK_PYTHON" -Pm finbank.workflow.scripts.stage pictures {wildcards.name:q} > {log:q} 2>&1'


rule report:
    """Write the CSV files and the report."""
    input:
        lambda _: wiring.report_inputs(checkpoints),
    output:
        "summary.csv",
        "report.html",
        "verdict.json",
    log:
        "logs/report.log",
    conda:
        "../envs/openfoam.yaml"
    params:
        plan=wiring.plan.key,
    resources:
        mem_mb=wiring.study_memory,
        runtime="30m",
    shell:
        'exec "$FINBANK_PYTHON" -Pm finbank.workflow.scripts.stage report > {log:q} 2>&1'
