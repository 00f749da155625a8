# Three Jobs that share a volume, on Kubernetes 1.29 or later. The site ends up in its folder `site`.
#
# Replace `my-site` with your image. Its working directory is the project, after `npm ci` and
# `ng build`, and it has Chromium. Kubernetes does not order Jobs, so start each after the last:
#
#   kubectl delete --filename kubernetes.yaml --selector step --ignore-not-found
#   kubectl apply --filename kubernetes.yaml --selector '!step'
#   for step in list render merge; do
#     kubectl apply --filename kubernetes.yaml --selector step=$step
#     kubectl wait job/stillpage-$step --for condition=complete --timeout 1h || break
#   done
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: stillpage
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests:
      storage: 10Gi
---
apiVersion: batch/v1
kind: Job
metadata:
  name: stillpage-list
  labels:
    step: list
spec:
  backoffLimit: 2
  template:
    spec:
      restartPolicy: Never
      containers:
        - name: list
          image: my-site
          command: [sh, -c]
          # An earlier run may have had more shards, and the merge would refuse them.
          args: [rm -rf /build/shards && npx stillpage routes --save /build/routes.json]
          volumeMounts:
            - { name: build, mountPath: /build }
      volumes:
        - { name: build, persistentVolumeClaim: { claimName: stillpage } }
---
apiVersion: batch/v1
kind: Job
metadata:
  name: stillpage-render
  labels:
    step: render
spec:
  completionMode: Indexed
  completions: 4
  parallelism: 4
  backoffLimitPerIndex: 2
  # Otherwise a pod's replacement may start while it is still writing to the same folder.
  podReplacementPolicy: Failed
  template:
    spec:
      restartPolicy: Never
      containers:
        - name: render
          image: my-site
          command: [npx, stillpage]
          args:
            - --routeList=/build/routes.json
            # A pod is not told `completions`, so the number is repeated here.
            - --shard=auto/4
            - --out=/build/shards/$(JOB_COMPLETION_INDEX)
          resources:
            requests: { cpu: '2', memory: 4Gi }
          volumeMounts:
            - { name: build, mountPath: /build }
      volumes:
        - { name: build, persistentVolumeClaim: { claimName: stillpage } }
---
apiVersion: batch/v1
kind: Job
metadata:
  name: stillpage-merge
  labels:
    step: merge
spec:
  backoffLimit: 2
  template:
    spec:
      restartPolicy: Never
      containers:
        - name: merge
          image: my-site
          command: [sh, -c]
          # A new pod does not know which of an earlier run's files are stale.
          args: [npx stillpage merge /build/shards/* --out /build/site --removeStaticDist]
          volumeMounts:
            - { name: build, mountPath: /build }
      volumes:
        - { name: build, persistentVolumeClaim: { claimName: stillpage } }
