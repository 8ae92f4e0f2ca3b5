<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.entromatch</groupId>
    <artifactId>entromatch-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>entromatch-datasets</artifactId>
  <description>Time courses, read from files or simulated.</description>

  <properties>
    <module.name>org.entromatch.datasets</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.entromatch</groupId>
      <artifactId>entromatch-forward-model</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-csv</artifactId>
    </dependency>
    <dependency>
      <groupId>org.dhatim</groupId>
      <artifactId>fastexcel-reader</artifactId>
    </dependency>
    <dependency>
      <groupId>org.yaml</groupId>
      <artifactId>snakeyaml</artifactId>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>examples</directory>
        <targetPath>org/entromatch/datasets/examples</targetPath>
        <includes>
          <include>*/README.md</include>
          <include>*/model.em</include>
          <include>*/data.csv</include>
        </includes>
      </resource>
    </resources>
  </build>
</project>
