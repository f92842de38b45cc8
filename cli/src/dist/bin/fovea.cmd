@echo off
rem Starts Fovea with the JVM flags that it is tuned for. FOVEA_JAVA_OPTS adds to them.
setlocal
set "FOVEA_JAVA=java"
if defined JAVA_HOME set "FOVEA_JAVA=%JAVA_HOME%\bin\java"
set OPENBLAS_NUM_THREADS=1
if not defined OPENCV_LOG_LEVEL set OPENCV_LOG_LEVEL=OFF
if not defined CUDA_DEVICE_MAX_CONNECTIONS set CUDA_DEVICE_MAX_CONNECTIONS=32
"%FOVEA_JAVA%" "@%~dp0..\lib\jvm.options" %FOVEA_JAVA_OPTS% -jar "%~dp0..\lib\fovea.jar" %*
exit /b %ERRORLEVEL%
