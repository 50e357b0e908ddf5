rule mesh:
    """Mesh a bank with gmsh, and check it with checkMesh."""
    output:
        "meshes/{name}/mesh.json",
    log:
        "logs/mesh/{name}.log",
    conda:
        "../envs/openfoam.yaml"
    priority: wiring.priority("mesh")
    resources:
        mem_mb=wiring.memory("mesh"),
        runtime=wiring.runtime("mesh"),
    shell:
        'exec "$FINBANK_PYTHON" -Pm finbank.workflow.scripts.stage mesh {wildcards.name:q} >> {log:q} 2>&1'


rule flow:
    """Solve the steady flow until dp and Q have settled."""
    input:
        wiring.needs("flow", "mesh"),
    output:
        "flows/{name}/flow.json",
    log:
        "logs/flow/{name}.log",
    conda:
        "../envs/openfoam.yaml"
    priority: wiring.priority("flow")
    threads: wiring.ranks
    resources:
        **wiring.mpi_resources,
        mem_mb=wiring.memory("flow"),
        runtime=wiring.runtime("flow"),
    shell:
        'exec "$FINBANK_PYTHON" -Pm finbank.workflow.scripts.stage flow {wildcards.name:q} >> {log:q} 2>&1'


rule heat:
    """Solve the conjugate heat on that flow, or run the transient from it."""
    input:
        wiring.needs("heat", "flow"),
    output:
        "{name}/heat.json",
    log:
        "logs/heat/{name}.log",
    conda:
        "../envs/openfoam.yaml"
    priority: wiring.priority("heat")
    threads: wiring.ranks
    resources:
        **wiring.mpi_resources,
        mem_mb=wiring.memory("heat"),
        runtime=wiring.runtime("heat"),
    shell:
        'exec "$FINBANK_PYTHON" -Pm finbank.workflow.scripts.stage heat {wildcards.name:q} >> {log:q} 2>&1'
